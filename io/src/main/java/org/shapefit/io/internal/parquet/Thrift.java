package org.shapefit.io.internal.parquet;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TConfiguration;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TEndpointTransport;
import shaded.parquet.org.apache.thrift.transport.TTransportException;

/** Reads a footer or a page's header from a file. Thrift's own transport for streams needs SLF4J. */
final class Thrift extends TEndpointTransport {
    private final InputStream stream;
    private long count;

    private Thrift(InputStream stream, int mostBytes) throws TTransportException {
        super(TConfiguration.custom().setMaxMessageSize(mostBytes).build());
        this.stream = stream;
    }

    /** Fills a structure from the file's position, and leaves the position after it. */
    static void fill(TBase<?, ?> structure, SeekableByteChannel file) throws IOException {
        long start = file.position();
        int mostBytes = (int) Math.min(Integer.MAX_VALUE, Math.max(0, file.size() - start));
        try {
            Thrift transport = new Thrift(new BufferedInputStream(Channels.newInputStream(file)), mostBytes);
            structure.read(new TCompactProtocol(transport, mostBytes, mostBytes));
            file.position(start + transport.count);
        } catch (TException fault) {
            if (fault.getCause() instanceof IOException failure) {
                throw failure;
            }
            throw new IllegalArgumentException("a header is damaged, or names an encoding that is not read", fault);
        }
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws TTransportException {
        try {
            int read = stream.read(bytes, offset, length);
            count += read;
            return read;
        } catch (IOException failure) {
            throw new TTransportException(failure);
        }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws TTransportException {
        throw new TTransportException("the file is only read");
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void open() {}

    @Override
    public void close() {}
}

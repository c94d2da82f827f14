package org.shapefit.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.spark.SparkException;

/** What passes between machines. Values travel as bytes, so the serialiser that a cluster is set to does not matter. */
final class Wire {
    /** Java's streams convert doubles one at a time, which from this length on is slower than a bulk copy. */
    private static final int BULK = 256;

    private Wire() {}

    /** Stands in the stream for a long array, which lies at this place among the doubles that precede the stream. */
    private record Doubles(int first, int length) implements Serializable {}

    private static final class Writer extends ObjectOutputStream {
        private final List<double[]> arrays = new ArrayList<>();
        private int count;

        Writer(OutputStream bytes) throws IOException {
            super(bytes);
            enableReplaceObject(true);
        }

        @Override
        protected Object replaceObject(Object value) {
            if (value instanceof double[] numbers && numbers.length >= BULK) {
                arrays.add(numbers);
                count = Math.addExact(count, numbers.length);
                return new Doubles(count - numbers.length, numbers.length);
            }
            return value;
        }
    }

    private static final class Reader extends ObjectInputStream {
        private final DoubleBuffer doubles;

        Reader(byte[] bytes, int streamStart) throws IOException {
            super(new ByteArrayInputStream(bytes, streamStart, bytes.length - streamStart));
            doubles = view(bytes).position(Long.BYTES).asDoubleBuffer();
            enableResolveObject(true);
        }

        @Override
        protected Object resolveObject(Object value) {
            if (value instanceof Doubles place) {
                double[] numbers = new double[place.length];
                doubles.get(place.first, numbers);
                return numbers;
            }
            return value;
        }
    }

    private static ByteBuffer view(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Returns where the object stream starts, the long arrays, and then that stream. */
    static byte[] pack(Serializable value) throws IOException {
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        try (Writer out = new Writer(stream)) {
            out.writeObject(value);
            out.flush();
            int start = Math.toIntExact(Long.BYTES + (long) Double.BYTES * out.count);
            byte[] bytes = new byte[Math.addExact(start, stream.size())];
            ByteBuffer all = view(bytes).putLong(start);
            out.arrays.forEach(all.asDoubleBuffer()::put);
            all.put(start, stream.toByteArray());
            return bytes;
        }
    }

    /** Reads what {@link #pack} wrote in this same job. */
    static <T> T unpack(byte[] bytes, Class<T> type) throws IOException {
        try (ObjectInputStream in = new Reader(bytes, (int) view(bytes).getLong())) {
            return type.cast(in.readObject());
        } catch (ClassNotFoundException missing) {
            throw new IOException("the driver and the executors have different ShapeFit classes", missing);
        }
    }

    /** Runs jobs, and throws a task's complaint about the data as a local fit would. */
    static <T> T run(Callable<T> jobs) {
        try {
            return jobs.call();
        } catch (RuntimeException fault) {
            throw fault;
        } catch (Exception fault) {
            if (fault instanceof SparkException && fault.getCause() instanceof IllegalArgumentException complaint) {
                throw complaint;
            }
            throw new IllegalStateException(fault.getMessage(), fault);
        }
    }
}

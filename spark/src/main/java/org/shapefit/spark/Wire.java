package org.shapefit.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.Callable;
import org.apache.spark.SparkException;

/** What passes between machines. Values travel as bytes, so the serialiser that a cluster is set to does not matter. */
final class Wire {
    /** Java's streams convert doubles one at a time, which from this length on is slower than a bulk copy. */
    private static final int BULK = 256;

    private Wire() {}

    /** A long array of doubles, in transit. */
    private record Doubles(byte[] bytes) implements Serializable {}

    private static final class Writer extends ObjectOutputStream {
        Writer(OutputStream bytes) throws IOException {
            super(bytes);
            enableReplaceObject(true);
        }

        @Override
        protected Object replaceObject(Object value) {
            if (value instanceof double[] numbers && numbers.length >= BULK) {
                byte[] bytes = new byte[Math.multiplyExact(numbers.length, Double.BYTES)];
                view(bytes).put(numbers);
                return new Doubles(bytes);
            }
            return value;
        }
    }

    private static final class Reader extends ObjectInputStream {
        Reader(InputStream bytes) throws IOException {
            super(bytes);
            enableResolveObject(true);
        }

        @Override
        protected Object resolveObject(Object value) {
            if (value instanceof Doubles packed) {
                double[] numbers = new double[packed.bytes.length / Double.BYTES];
                view(packed.bytes).get(numbers);
                return numbers;
            }
            return value;
        }
    }

    private static java.nio.DoubleBuffer view(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    }

    static byte[] pack(Serializable value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new Writer(bytes)) {
            out.writeObject(value);
        }
        return bytes.toByteArray();
    }

    /** Reads what {@link #pack} wrote in this same job. */
    static <T> T unpack(byte[] bytes, Class<T> type) throws IOException {
        try (ObjectInputStream in = new Reader(new ByteArrayInputStream(bytes))) {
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

package org.shapefit.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.concurrent.Callable;
import org.apache.spark.SparkException;

/** What passes between machines. Values travel as bytes, so the serialiser that a cluster is set to does not matter. */
final class Wire {
    private Wire() {}

    static byte[] pack(Serializable value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        return bytes.toByteArray();
    }

    /** Reads what {@link #pack} wrote in this same job. */
    static <T> T unpack(byte[] bytes, Class<T> type) throws IOException {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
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

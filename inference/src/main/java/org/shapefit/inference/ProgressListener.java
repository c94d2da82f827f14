package org.shapefit.inference;

/** Watches long work. It is called from any thread, but from one at a time. */
@FunctionalInterface
public interface ProgressListener {
    /** Is told how many of the tasks are done. */
    void progress(int done, int total);
}

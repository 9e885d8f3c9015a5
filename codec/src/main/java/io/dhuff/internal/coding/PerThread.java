package io.dhuff.internal.coding;

import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Supplier;

/**
 * One value for each thread, like a {@link ThreadLocal}, but a thread that outlives the application does not keep the
 * application's class loader alive.
 *
 * <p>A thread holds only a weak reference, which is a class of the JDK. What keeps the value is a map in this object,
 * and so it goes with our classes. The map's key is that same reference, held weakly, so the value of a thread that has
 * ended is dropped when another thread first asks for one.
 */
public final class PerThread<T> {
    @SuppressWarnings("ThreadLocalUsage") // This object is itself kept in a static field.
    private final ThreadLocal<WeakReference<T>> ofThread = new ThreadLocal<>();

    private final Map<WeakReference<T>, T> kept = Collections.synchronizedMap(new WeakHashMap<>());
    private final Supplier<T> maker;

    public PerThread(Supplier<T> maker) {
        this.maker = maker;
    }

    public T get() {
        WeakReference<T> reference = ofThread.get();
        T value = reference == null ? null : reference.get();
        return value != null ? value : make();
    }

    private T make() {
        T value = maker.get();
        WeakReference<T> reference = new WeakReference<>(value);
        kept.put(reference, value);
        ofThread.set(reference);
        return value;
    }
}

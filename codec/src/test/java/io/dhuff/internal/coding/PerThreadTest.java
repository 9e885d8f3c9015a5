package io.dhuff.internal.coding;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class PerThreadTest {
    @Test
    void aThreadKeepsItsOwnValueThroughACollection() throws Exception {
        PerThread<Object> values = new PerThread<>(Object::new);
        WeakReference<Object> first = new WeakReference<>(values.get());
        System.gc();
        assertNotNull(first.get());
        assertSame(first.get(), values.get());

        FutureTask<Object> other = new FutureTask<>(values::get);
        new Thread(other).start();
        assertNotSame(values.get(), other.get());
    }

    @Test
    void aThreadThatHasCodedDoesNotKeepTheClassLoader() throws Exception {
        WeakReference<ClassLoader> loader = useAWorkspaceInALoaderOfItsOwn();
        for (int i = 0; i < 5 && loader.get() != null; i++) {
            System.gc();
        }
        assertNull(loader.get());
    }

    private static WeakReference<ClassLoader> useAWorkspaceInALoaderOfItsOwn() throws Exception {
        URL classes = Workspace.class.getProtectionDomain().getCodeSource().getLocation();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {classes}, ClassLoader.getPlatformClassLoader())) {
            loader.loadClass(Workspace.class.getName()).getMethod("get").invoke(null);
            return new WeakReference<>(loader);
        }
    }
}

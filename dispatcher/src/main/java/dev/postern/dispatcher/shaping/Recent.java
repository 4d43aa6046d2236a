package dev.postern.dispatcher.shaping;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** A map that keeps only the entries used most recently. It has no clock and no thread, so a simulation repeats. */
public final class Recent<K, V> extends LinkedHashMap<K, V> {

    private final int capacity;
    private final Consumer<K> onForgetting;

    public Recent(int capacity) {
        this(capacity, forgotten -> {});
    }

    public Recent(int capacity, Consumer<K> onForgetting) {
        super(16, 0.75f, true);
        this.capacity = capacity;
        this.onForgetting = onForgetting;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        boolean full = size() > capacity;
        if (full) {
            onForgetting.accept(eldest.getKey());
        }
        return full;
    }
}

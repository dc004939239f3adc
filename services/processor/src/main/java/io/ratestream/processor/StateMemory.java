package io.ratestream.processor;

import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/**
 * One budget for all of an instance's RocksDB stores, which would otherwise take about 100 MB each.
 *
 * <p>Data blocks, indexes and filters share one cache, and write buffers are charged to it, up to half of it.
 */
public final class StateMemory implements AutoCloseable {
    /** Streams makes the setter itself, so the budget reaches it among the settings. */
    static final String SETTING = "ratestream.state.memory";

    private static final double INDEX_SHARE = 0.1;
    private static final double WRITE_BUFFER_FILTER_SHARE = 0.02;

    private final Cache cache;
    private final WriteBufferManager writeBuffers;

    StateMemory(long bytes) {
        RocksDB.loadLibrary();
        cache = new LRUCache(bytes, -1, false, INDEX_SHARE);
        writeBuffers = new WriteBufferManager(bytes / 2, cache);
    }

    /** The bytes in use, write buffers included. */
    synchronized long usage() {
        return cache.isOwningHandle() ? cache.getUsage() : 0;
    }

    @Override
    public synchronized void close() {
        writeBuffers.close();
        cache.close();
    }

    /** Puts each store on the budget. Public only so that Streams can make it. */
    public static final class Setter implements RocksDBConfigSetter {
        @Override
        public void setConfig(String store, Options options, Map<String, Object> settings) {
            StateMemory memory = (StateMemory) Objects.requireNonNull(settings.get(SETTING));
            BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
            table.setBlockCache(memory.cache);
            table.setCacheIndexAndFilterBlocks(true);
            table.setCacheIndexAndFilterBlocksWithHighPriority(true);
            options.setTableFormatConfig(table);
            // Most ledgers that are read have left the write buffer, and a filter saves searching it for them.
            options.setMemtableWholeKeyFiltering(true).setMemtablePrefixBloomSizeRatio(WRITE_BUFFER_FILTER_SHARE);
            options.setWriteBufferManager(memory.writeBuffers);
            options.setCompressionType(CompressionType.LZ4_COMPRESSION);
        }

        @Override
        public void close(String store, Options options) {
            // The cache outlives the store.
        }
    }
}

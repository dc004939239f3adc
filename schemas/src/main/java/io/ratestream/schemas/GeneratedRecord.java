package io.ratestream.schemas;

import org.apache.avro.specific.SpecificRecordBase;

/**
 * What every generated record extends. A builder loads classes by name for its defaults, so they must be trusted by the
 * time any record's class is first used, which may be before anything else of ratestream's.
 */
public abstract class GeneratedRecord extends SpecificRecordBase {
    private static final long serialVersionUID = 1L;

    static {
        GeneratedClasses.trust();
    }

    protected GeneratedRecord() {}
}

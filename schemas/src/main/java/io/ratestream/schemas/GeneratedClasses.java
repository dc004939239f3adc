package io.ratestream.schemas;

import io.ratestream.avro.Claim;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;

/**
 * Avro refuses to load a class by name until it is trusted. This trusts the classes generated from ratestream's own
 * schemas, and no others, so that nobody needs a JVM flag.
 */
final class GeneratedClasses {
    static {
        String generated = Claim.class.getPackageName();
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(),
                type -> type.getPackageName().equals(generated)));
    }

    private GeneratedClasses() {}

    /** Makes sure the classes are trusted. The first use of any {@link GeneratedRecord} does so. */
    static void trust() {
        // Loading this class has done it.
    }

    /** The model that holds a class's conversions, such as that of dates. */
    static SpecificData model(Class<? extends SpecificRecord> type) {
        return SpecificData.getForClass(type);
    }

    static Schema schema(Class<? extends SpecificRecord> type) {
        return model(type).getSchema(type);
    }
}

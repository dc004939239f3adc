package io.ratestream.control.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.client.Connection;
import io.ratestream.client.TopicReader;
import io.ratestream.schemas.FeedMarks;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/** Reads which loads are open from the marks themselves, so that no processor need be running. */
public final class Loads {
    private Loads() {}

    public static boolean isOpen(Connection connection, String load) {
        byte[] key = (FeedMarks.LOAD + load).getBytes(UTF_8);
        AtomicBoolean open = new AtomicBoolean();
        try (TopicReader marks = connection.read(connection.topics().feedMarks())) {
            marks.spans()
                    .forEach(span -> marks.read(span, mark -> {
                        if (Arrays.equals(mark.key(), key)) {
                            open.set(mark.value() != null);
                        }
                        return true;
                    }));
        }
        return open.get();
    }
}

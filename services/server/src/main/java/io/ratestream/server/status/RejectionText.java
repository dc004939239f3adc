package io.ratestream.server.status;

import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.control.status.Rejection;
import io.ratestream.schemas.EventSubject;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Rejected events as text. */
public final class RejectionText {
    private RejectionText() {}

    public static TextTable table(List<Rejection> rejections) {
        TextTable table = new TextTable().left("Id", "Rejected", "Event", "Field", "Reason");
        for (Rejection one : rejections) {
            table.row(
                    one.id(),
                    one.rejectedAt().truncatedTo(ChronoUnit.SECONDS).toString(),
                    subject(one),
                    one.field() == null ? "-" : one.field(),
                    one.reason());
        }
        return table;
    }

    private static String subject(Rejection rejection) {
        if (rejection.event() instanceof Claim claim) {
            return "claim " + claim.getClaim();
        }
        if (rejection.event() instanceof Exposure exposure) {
            return "policy " + exposure.getPolicy();
        }
        EventSubject atSource = EventSubject.parse(rejection.key());
        return atSource == null ? "unreadable" : atSource.name();
    }
}

package io.ratestream.server.status;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Text;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.avro.Release;
import io.ratestream.control.changes.Move;
import io.ratestream.control.release.Decision;
import io.ratestream.control.release.Standing;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;

/** Releases, and where each table stands, as text. */
public final class ReleaseText {
    private ReleaseText() {}

    public static String standings(List<Standing> standings) {
        TextTable table = new TextTable()
                .left("Table")
                .right("In force")
                .left("Since")
                .right("Latest")
                .left("State", "Why");
        for (Standing standing : standings) {
            Decision inForce = standing.inForce();
            table.row(
                    standing.coverage() + "/" + standing.territory(),
                    inForce == null ? "-" : Long.toString(inForce.version()),
                    inForce == null
                            ? "-"
                            : inForce.release()
                                    .getEffectiveFrom()
                                    .truncatedTo(ChronoUnit.SECONDS)
                                    .toString(),
                    Objects.toString(standing.latestVersion(), "-"),
                    words(standing.state()),
                    standing.explanation());
        }
        return table.isEmpty() ? "There are no tables yet.\n" : table.toString();
    }

    /** A line, or nothing if the table has no move. */
    public static String largestMove(Standing standing) {
        Move move = standing.move();
        if (move == null) {
            return "";
        }
        String risk = move.risk().entrySet().stream()
                .map(factor -> factor.getKey() + " " + factor.getValue())
                .collect(Collectors.joining(", "));
        return Text.safe("The largest move under " + standing.coverage() + " is from "
                        + Numbers.significant(move.from(), 5) + " to " + Numbers.significant(move.to(), 5)
                        + (risk.isEmpty() ? "" : ", for " + risk) + ".")
                + "\n";
    }

    public static String decisions(List<Decision> decisions) {
        TextTable table = new TextTable()
                .left("Table")
                .right("Release", "Version", "Move")
                .left("Action", "Effective", "Digest", "By", "Reason");
        for (Decision decision : decisions) {
            Release release = decision.release();
            table.row(
                    decision.coverage() + "/" + decision.territory(),
                    release.getNumber() == 0 ? "-" : Long.toString(release.getNumber()),
                    Long.toString(decision.version()),
                    release.getMove() == null ? "-" : Numbers.change(release.getMove(), 2),
                    words(release.getAction()),
                    release.getEffectiveFrom().truncatedTo(ChronoUnit.SECONDS).toString(),
                    decision.digest(),
                    Objects.toString(release.getBy(), "-"),
                    release.getReason());
        }
        return table.isEmpty() ? "There is no release to show.\n" : table.toString();
    }

    public static String words(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}

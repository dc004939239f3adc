package io.ratestream.cli.analysis;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Cells;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.zoning.RatedPlaces;
import io.ratestream.actuarial.zoning.Rezoning;
import io.ratestream.actuarial.zoning.Zoning;
import io.ratestream.cli.options.BookOptions;
import io.ratestream.cli.options.CoverageOption;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.book.LoadedBook;
import io.ratestream.intake.geography.CurrentZones;
import io.ratestream.intake.geography.GeoJson;
import io.ratestream.reports.zones.Proposal;
import io.ratestream.reports.zones.ZoneExports;
import io.ratestream.reports.zones.ZonePages;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Groups territories into rating zones. */
@Command(
        name = "zones",
        header = "Group territories into rating zones, and show which would change zone.",
        description = "Rates every territory on the whole book's mix of business, adds up the coverages unless one is"
                + " named, and groups by posterior pure premium, or by frequency where there is no severity. Zone 1"
                + " is the cheapest.")
public final class ZonesCommand implements Runnable {
    private static final int MOST_ZONES = 200;

    @Mixin
    private BookOptions options = new BookOptions();

    @Option(names = "--zones", required = true, paramLabel = "N", description = "How many zones to make.")
    private int count;

    @Option(names = "--contiguous", description = "Keep each zone in one piece. An island may join any zone.")
    private boolean contiguous;

    @Mixin
    private CoverageOption coverages = new CoverageOption();

    @Option(
            names = "--current",
            paramLabel = "FILE",
            description = "The zones in use: a table with the columns territory and zone, such as an earlier --csv.")
    private @Nullable Path current;

    @Option(names = "--csv", paramLabel = "FILE", description = "Write each territory's zone as CSV.")
    private @Nullable Path csv;

    @Option(
            names = "--geojson",
            paramLabel = "FILE",
            description = "Write the same with the plan's shapes, as GeoJSON.")
    private @Nullable Path geojson;

    @Option(names = "--svg", paramLabel = "FILE", description = "Draw the zones on the plan's shapes.")
    private @Nullable Path svg;

    @Option(names = "--report", paramLabel = "FILE", description = "Write a self-contained HTML report with the map.")
    private @Nullable Path report;

    @Mixin
    private FormatOption format = new FormatOption();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public void run() {
        Plan plan = options.plan();
        List<Coverage> chosen = coverages.chosen(plan);
        Map<String, Geometry> shapes = GeoJson.shapes(plan);
        check(plan, shapes);
        CurrentZones inUse = current == null ? null : CurrentZones.read(current, plan.files());
        LoadedBook loaded = options.load(terminal);
        loaded.report(terminal);
        RatedPlaces rated = RatedPlaces.of(loaded, chosen, terminal);
        Zoning zoning = zoning(plan, rated.places());
        Proposal proposal = new Proposal(
                loaded,
                rated,
                contiguous,
                zoning,
                inUse == null ? null : new Rezoning(zoning, inUse.of(rated.territories(), Cells::text, terminal)));

        ZoneExports exports = new ZoneExports(proposal);
        ZonePages pages = new ZonePages(proposal, shapes);
        terminal.save(csv, exports::csv);
        terminal.save(geojson, () -> GeoJson.export(plan, exports.territories(), terminal) + "\n");
        terminal.save(svg, () -> pages.map() + "\n");
        terminal.save(report, () -> pages.html());
        if (format.json()) {
            terminal.json(exports.json());
        } else {
            pages.text().print(terminal.out());
        }
    }

    private void check(Plan plan, Map<String, Geometry> shapes) {
        if (count < 1 || count > MOST_ZONES) {
            throw new BadInputException("--zones must be from 1 to " + MOST_ZONES + ", not " + count);
        }
        if (contiguous && (plan.map() == null || plan.map().geography().links().isEmpty())) {
            throw new BadInputException("--contiguous needs neighbours: give the plan a map with neighbours or shapes");
        }
        if (svg != null && shapes.isEmpty()) {
            throw new BadInputException("--svg needs shapes to draw: add shapes to the plan's map");
        }
        if (geojson != null && shapes.isEmpty()) {
            terminal.warn("the plan's map has no shapes, so the features in " + geojson + " have no geometry.");
        }
    }

    private Zoning zoning(Plan plan, List<Zoning.Place> places) {
        if (count > places.size()) {
            throw new BadInputException(
                    "--zones " + count + " is more than the " + Numbers.count(places.size()) + " rated territories");
        }
        Zoning zoning = contiguous
                ? Zoning.contiguous(places, Objects.requireNonNull(plan.map()).geography(), count)
                : Zoning.byRate(places, count);
        if (zoning.zones().size() < count) {
            terminal.warn("the rates differ too little for more than "
                    + Numbers.count(zoning.zones().size(), "zone") + ".");
        }
        return zoning;
    }
}

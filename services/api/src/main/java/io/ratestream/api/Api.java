package io.ratestream.api;

import io.javalin.config.JavalinConfig;
import io.ratestream.api.dashboard.Dashboard;
import io.ratestream.api.events.EventRoutes;
import io.ratestream.api.http.AccessLog;
import io.ratestream.api.http.Bulkhead;
import io.ratestream.api.http.Router;
import io.ratestream.api.release.ReleaseRoutes;
import io.ratestream.api.status.QualityRoutes;
import io.ratestream.api.tables.AccountRoutes;
import io.ratestream.api.tables.Catalogue;
import io.ratestream.api.tables.HistoryRoutes;
import io.ratestream.api.tables.MonitorRoutes;
import io.ratestream.api.tables.QuoteRoutes;
import io.ratestream.api.tables.TableRoutes;
import io.ratestream.api.tables.UpdateRoutes;
import io.ratestream.api.warehouse.FlatRatesWriter;
import io.ratestream.client.AccountModifiers;
import io.ratestream.client.Connection;
import io.ratestream.client.EventPublisher;
import io.ratestream.client.RateTables;
import io.ratestream.client.ServiceException;
import io.ratestream.control.release.ReleaseDesk;
import io.ratestream.control.release.ReleaseTimer;
import io.ratestream.control.release.StandingWatch;
import io.ratestream.control.status.Attention;
import io.ratestream.control.status.StatusBoard;
import io.ratestream.reports.monitor.TableMonitor;
import io.ratestream.reports.tables.BookBalance;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The HTTP API of one plan. It keeps no state of its own: each instance follows every partition of the plan's topics, so
 * any instance answers for all territories, with or without a processor beside it.
 */
public final class Api implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Api.class);
    private static final int LOOKUPS_AT_ONCE = 8;

    private record Caller(@Nullable String name, List<String> scopes) {}

    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final Router router;
    private final RateTables latest;
    private final StatusBoard board;
    private final @Nullable ReleaseDesk desk;
    private final @Nullable StandingWatch watch;
    private final UpdateRoutes updates;

    private Api(Connection connection, ApiSettings settings, Function<LocalDate, TableMonitor> book) {
        latest = RateTables.follow(connection);
        closers.push(latest::close);
        board = StatusBoard.follow(connection);
        closers.push(board::close);
        Admin admin = connection.admin();
        closers.push(() -> admin.close(Duration.ZERO));
        EventPublisher publisher = EventPublisher.open(connection.withDeliveryTimeout(EventRoutes.DELIVERY_TIMEOUT));
        closers.push(publisher::close);
        desk = settings.release() == null
                ? null
                : new ReleaseDesk(connection, latest, settings.release(), settings.clock());

        Bulkhead lookups = new Bulkhead(LOOKUPS_AT_ONCE, "look-ups in Kafka");
        Catalogue catalogue =
                new Catalogue(settings.coverages(), latest, desk == null ? null : desk.released(), board, lookups);
        updates = new UpdateRoutes(catalogue, settings.maxSubscribers(), settings.clock());
        closers.push(updates::close);
        updates.relay(latest, "table");
        updates.relay(board);
        if (desk != null) {
            updates.relay(desk.released(), "release");
            closers.push(desk::close);
            closers.push(ReleaseTimer.start(desk)::close);
        }

        closers.push(FlatRatesWriter.start(connection, latest, desk == null ? null : desk.released())::close);
        watch = desk == null ? null : StandingWatch.start(desk, updates::relay);
        if (watch != null) {
            closers.push(watch::close);
        }

        router = new Router(settings.access());
        new TableRoutes(
                        connection.topics().name(),
                        catalogue,
                        board,
                        settings.shapes(),
                        settings.accounts(),
                        settings.clock())
                .addTo(router);
        new HistoryRoutes(catalogue).addTo(router);
        new MonitorRoutes(catalogue, book).addTo(router);
        AccountModifiers modifiers = settings.accounts() ? AccountModifiers.follow(connection) : null;
        if (modifiers != null) {
            closers.push(modifiers::close);
        }
        AccountRoutes accounts = new AccountRoutes(modifiers);
        accounts.addTo(router);
        new QuoteRoutes(catalogue, accounts).addTo(router);
        updates.addTo(router);
        new EventRoutes(publisher, connection.topics(), connection.registry()).addTo(router);
        new QualityRoutes(connection, board, admin, lookups, settings.clock(), this::attention).addTo(router);
        new ReleaseRoutes(desk, watch, lookups).addTo(router);
        router.get("/v1/caller", call -> call.reply(new Caller(call.caller().orElse(null), call.scopes())));
        router.getOpenly("/v1/openapi.json", call -> call.reply(OpenApi.document()));
    }

    /** Starts following the topics, and returns at once. Kafka and the registry need not be up yet.
     * {@code book} values the service's statistics at a date, when a caller asks for monitoring. */
    public static Api start(Connection connection, ApiSettings settings, Function<LocalDate, TableMonitor> book) {
        return new Api(connection.withPackedTables(), settings, book);
    }

    /** Adds the routes to a server that is being configured. */
    public void mount(JavalinConfig server) {
        router.mount(server.routes);
        AccessLog.mount(server);
        Dashboard.mount(server.routes);
        server.events.serverStopping(updates::close);
    }

    /** Whether the topics have been read to their end. Until then the routes that need them answer 503. */
    public boolean isReady() {
        return latest.hasCaughtUp() && board.hasCaughtUp() && (desk == null || desk.hasCaughtUp());
    }

    /** How many warnings the balance of the latest tables gives. */
    public int balanceWarnings() {
        return BookBalance.of(latest.all()).stream()
                .mapToInt(book -> book.warnings().size())
                .sum();
    }

    /** What waits for a person. It is cheap to ask, and counts nothing until the topics have been read. */
    public Attention attention() {
        return Attention.of(board, latest.all(), watch == null ? List.of() : watch.standings());
    }

    List<Router.Route> routes() {
        return router.routes();
    }

    @Override
    public synchronized void close() {
        while (!closers.isEmpty()) {
            try {
                closers.pop().run();
            } catch (ServiceException e) {
                LOG.debug("Callers have already been told of this", e);
            }
        }
    }
}

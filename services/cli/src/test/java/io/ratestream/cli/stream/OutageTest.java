package io.ratestream.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.javalin.Javalin;
import io.javalin.http.ServiceUnavailableResponse;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.cli.embedded.Ports;
import io.ratestream.cli.registry.EmbeddedRegistry;
import io.ratestream.cli.testing.TestCluster;
import io.ratestream.processor.RatingService;
import io.ratestream.schemas.SchemaRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutageTest {
    @TempDir
    Path folder;

    private final AtomicBoolean down = new AtomicBoolean();
    private final AtomicInteger refused = new AtomicInteger();

    @Test
    void aRegistryOutageIsWaitedOutWhileKnownSchemasGoOn() throws Exception {
        Javalin registry = startRegistry();
        Map<String, Object> cluster = TestCluster.get().settings();
        cluster.put(SchemaRegistry.URL, "http://" + Ports.LOOPBACK + ":" + registry.port() + EmbeddedRegistry.PATH);
        try (Rig rig = new Rig("outage", folder, cluster)) {
            Plan plan = rig.plan(Events.PLAN + "asOf: 2024-12-31\n");
            List<Event> events = Events.book("P", 100, "east");
            List<Event> claims =
                    events.stream().filter(ClaimEvent.class::isInstance).toList();
            List<Event> exposures =
                    events.stream().filter(event -> !claims.contains(event)).toList();
            rig.encode(claims.get(0));
            rig.send(exposures.subList(0, 10));

            down.set(true);
            SimpleMeterRegistry meters = new SimpleMeterRegistry();
            RatingService service = rig.adopt(RatingService.start(plan, rig.settings("one"), meters));
            await().atMost(Rig.PATIENCE).until(() -> refused.get() > 0);
            assertThat(service.state()).isEqualTo(RatingService.State.STARTING);
            down.set(false);
            service.awaitSettled(Rig.PATIENCE);
            rig.service();

            // The service has never read a claim, so it does not know their schema.
            down.set(true);
            rig.send(claims);
            rig.send(exposures.subList(10, exposures.size()));
            await().atMost(Rig.PATIENCE).untilAsserted(() -> {
                assertThat(rig.service().getReconciliation().getWaiting()).isEqualTo(claims.size());
                assertThat(rig.service().getReconciliation().getEvents()).isEqualTo(exposures.size());
            });
            assertThat(service.isReady()).isTrue();
            assertThat(meters.get("ratestream.registry.up").gauge().value()).isZero();

            down.set(false);
            rig.assertAgrees(service, plan, events);
            assertThat(rig.rejected()).isEmpty();
            assertThat(meters.get("ratestream.registry.up").gauge().value()).isOne();
            assertThat(meters.get("ratestream.events")
                            .tag("outcome", "applied")
                            .gauge()
                            .value())
                    .isEqualTo(120);
            assertThat(meters.get("ratestream.state.memory").gauge().value()).isPositive();
        } finally {
            registry.stop();
        }
    }

    private Javalin startRegistry() {
        EmbeddedRegistry registry = new EmbeddedRegistry(folder.resolve("registry"));
        return Javalin.create(config -> {
                    config.routes.before(context -> {
                        if (down.get()) {
                            refused.incrementAndGet();
                            throw new ServiceUnavailableResponse();
                        }
                    });
                    registry.mount(config);
                })
                .start(Ports.LOOPBACK, 0);
    }
}

package io.ratestream.loadtest.faults;

import static java.util.stream.Collectors.joining;

import io.ratestream.server.embedded.EmbeddedBroker;
import io.ratestream.server.embedded.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;

/**
 * Three Kafka nodes as processes, each a broker and a controller, so that any one can be lost.
 *
 * <p>The run's own clients connect directly. Instances stand on one of two sides of the network, and each side has a
 * listener of its own on every broker, which is advertised at a {@link Relay}.
 */
final class Cluster implements AutoCloseable {
    static final int BROKERS = 3;
    static final int SIDES = 2;

    private static final List<String> SETTINGS = List.of(
            "default.replication.factor=3",
            "min.insync.replicas=2",
            "offsets.topic.replication.factor=3",
            "offsets.topic.num.partitions=3",
            "transaction.state.log.replication.factor=3",
            "transaction.state.log.min.isr=2",
            "transaction.state.log.num.partitions=3",
            "num.network.threads=1",
            "broker.session.timeout.ms=6000",
            "broker.heartbeat.interval.ms=1000",
            "controller.quorum.fetch.timeout.ms=4000",
            "metadata.max.idle.interval.ms=0",
            // Kafka's own defaults, in place of the embedded broker's.
            "log.flush.interval.ms=" + Long.MAX_VALUE,
            "transaction.abort.timed.out.transaction.cleanup.interval.ms=10000",
            "listener.security.protocol.map=CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT,SIDE0:PLAINTEXT,SIDE1:PLAINTEXT");

    /** By node id. */
    final List<Child> brokers = new ArrayList<>();

    private final List<Integer> ports = ports();
    private final List<List<Relay>> sides = new ArrayList<>();

    Cluster(Path folder) throws IOException {
        String id = Uuid.randomUuid().toString();
        List<Integer> controllers = ports();
        String voters = IntStream.range(0, BROKERS)
                .mapToObj(node -> node + "@" + address(controllers.get(node)))
                .collect(joining(","));
        IntStream.range(0, SIDES).forEach(side -> sides.add(new ArrayList<>()));
        for (int node = 0; node < BROKERS; node++) {
            StringBuilder advertised = new StringBuilder("CLIENT://" + address(ports.get(node)));
            StringBuilder listeners = new StringBuilder(advertised + ",CONTROLLER://" + address(controllers.get(node)));
            for (int side = 0; side < SIDES; side++) {
                int behind = LastingPorts.next();
                Relay relay = new Relay(LastingPorts.next(), behind);
                sides.get(side).add(relay);
                listeners.append(",SIDE" + side + "://" + address(behind));
                advertised.append(",SIDE" + side + "://" + address(relay.port()));
            }
            brokers.add(new Child(
                    folder.resolve("broker-" + node + ".log"),
                    Child.BROKER,
                    folder.resolve("kafka-" + node),
                    ports.get(node),
                    id,
                    "node.id=" + node,
                    "controller.quorum.voters=" + voters,
                    "listeners=" + listeners,
                    "advertised.listeners=" + advertised));
        }
    }

    /** Runs in a child, from a folder, a port, the cluster's id and the node's own settings. */
    static void startNode(List<String> arguments) {
        Map<String, String> settings = new HashMap<>();
        for (List<String> some : List.of(SETTINGS, arguments.subList(3, arguments.size()))) {
            some.stream().map(line -> line.split("=", 2)).forEach(pair -> settings.put(pair[0], pair[1]));
        }
        EmbeddedBroker.start(Path.of(arguments.get(0)), Integer.parseInt(arguments.get(1)), settings, arguments.get(2));
    }

    void start() throws IOException {
        for (Child broker : brokers) {
            broker.start();
        }
    }

    void kill() {
        brokers.forEach(Child::kill);
    }

    String bootstrap() {
        return ports.stream().map(Cluster::address).collect(joining(","));
    }

    String bootstrap(int side) {
        return sides.get(side).stream().map(relay -> address(relay.port())).collect(joining(","));
    }

    void cut(int side) {
        sides.get(side).forEach(Relay::cut);
    }

    void heal() {
        sides.forEach(side -> side.forEach(Relay::heal));
    }

    private static List<Integer> ports() {
        return IntStream.range(0, BROKERS).mapToObj(node -> LastingPorts.next()).toList();
    }

    private static String address(int port) {
        return Ports.LOOPBACK + ":" + port;
    }

    @Override
    public void close() {
        kill();
        sides.forEach(side -> side.forEach(Relay::close));
    }
}

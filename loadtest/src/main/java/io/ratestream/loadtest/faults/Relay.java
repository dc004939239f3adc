package io.ratestream.loadtest.faults;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.utils.Utils;

/**
 * Passes connections from one loopback port to another, and can be cut. As in a real partition, neither end is told: bytes
 * just stop, and those that were under way arrive late when it heals.
 */
final class Relay implements AutoCloseable {
    private static final int BACKLOG = 200;

    private final ServerSocket entrance;
    private final int target;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private boolean cut;

    Relay(int port, int target) throws IOException {
        this.target = target;
        entrance = new ServerSocket(port, BACKLOG, InetAddress.getLoopbackAddress());
        inBackground(this::accept);
    }

    int port() {
        return entrance.getLocalPort();
    }

    synchronized void cut() {
        cut = true;
    }

    synchronized void heal() {
        cut = false;
        notifyAll();
    }

    private synchronized void awaitWhole() throws InterruptedException {
        while (cut) {
            wait();
        }
    }

    private void accept() throws IOException {
        while (!entrance.isClosed()) {
            Socket client = entrance.accept();
            sockets.add(client);
            inBackground(() -> connect(client));
        }
    }

    private void connect(Socket client) throws IOException, InterruptedException {
        try (client) {
            awaitWhole();
            try (Socket server = new Socket(InetAddress.getLoopbackAddress(), target)) {
                inBackground(() -> pass(server, client));
                pass(client, server);
            }
        } finally {
            sockets.remove(client);
        }
    }

    private void pass(Socket from, Socket to) throws IOException, InterruptedException {
        try {
            to.setTcpNoDelay(true);
            byte[] bytes = new byte[32 << 10];
            for (int count; (count = from.getInputStream().read(bytes)) >= 0; ) {
                awaitWhole();
                to.getOutputStream().write(bytes, 0, count);
            }
        } finally {
            awaitWhole();
            to.close();
        }
    }

    private interface Transfer {
        void run() throws IOException, InterruptedException;
    }

    private static void inBackground(Transfer transfer) {
        Thread thread = new Thread(
                () -> {
                    try {
                        transfer.run();
                    } catch (IOException | InterruptedException ended) {
                        // One end has gone, and the other learns of it as its socket closes.
                    }
                },
                "relay");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() {
        Utils.closeQuietly(entrance, "relay");
        sockets.forEach(socket -> Utils.closeQuietly(socket, "relayed connection"));
        heal();
    }
}

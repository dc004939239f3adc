package io.ratestream.loadtest.faults;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Ports for servers that are killed and started again. They lie below the range from which the system picks, so no
 * client's connection can take one while its server is down.
 */
final class LastingPorts {
    private static final int FIRST = 20_000;
    private static final int COUNT = 12_000;
    private static final AtomicInteger NEXT =
            new AtomicInteger((int) (ProcessHandle.current().pid() * 16 % COUNT));

    private LastingPorts() {}

    static int next() {
        IOException taken = null;
        for (int attempt = 0; attempt < 100; attempt++) {
            int port = FIRST + NEXT.getAndIncrement() % COUNT;
            try (ServerSocket free = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                return free.getLocalPort();
            } catch (IOException e) {
                taken = e;
            }
        }
        throw new IllegalStateException("found no free port on loopback", taken);
    }
}

package io.ratestream.server.embedded;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.WorkFailedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Ports are tried before anything slow starts, so that a taken one is refused at once and by name. */
public final class Ports {
    public static final String LOOPBACK = "127.0.0.1";

    private static final int HIGHEST = 65_535;
    private static final Set<Integer> HANDED_OUT = ConcurrentHashMap.newKeySet();

    private Ports() {}

    /** Returns a loopback port that is free now, and that this process has not been given before. */
    public static int free() {
        try {
            int port;
            do {
                port = reserve(LOOPBACK);
            } while (!HANDED_OUT.add(port));
            return port;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Returns the port if it can be listened on, or a free one for 0.
     *
     * @param flag the option that chooses another port, for the message
     */
    public static int require(String host, int port, String flag) {
        if (port < 0 || port > HIGHEST) {
            throw new BadInputException(flag + " must be from 1 to " + HIGHEST + ", or 0 for any free port");
        }
        try {
            return port == 0 ? free() : bind(host, port);
        } catch (IOException e) {
            throw new WorkFailedException(
                    "cannot listen on port " + port + " of " + host + " (" + e.getMessage()
                            + "). Stop whatever holds it, or choose another with " + flag,
                    e);
        }
    }

    /**
     * The end that closes a connection first lingers on its port for a minute. Linux then gives that port to nobody who
     * asks for any, but still to a server that asks for it by number.
     */
    private static int reserve(String host) throws IOException {
        if (!System.getProperty("os.name").equals("Linux")) {
            return bind(host, 0);
        }
        try (ServerSocket listener = new ServerSocket();
                Socket client = new Socket()) {
            listener.bind(new InetSocketAddress(host, 0));
            client.connect(listener.getLocalSocketAddress());
            listener.accept().close();
            return listener.getLocalPort();
        }
    }

    private static int bind(String host, int port) throws IOException {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(host, port));
            return socket.getLocalPort();
        }
    }
}

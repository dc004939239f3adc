package io.ratestream.api.dashboard;

import io.javalin.http.ContentType;
import io.javalin.http.Context;
import io.javalin.http.Header;
import io.javalin.http.HttpStatus;
import io.javalin.router.JavalinDefaultRoutingApi;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Pattern;

/** The page at {@code /}. Its files hold no data, so they need no token. */
public final class Dashboard {
    /** The browser itself then refuses any outside request, and any script that is not one of these files. */
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> LIBRARIES =
            Map.of("uplot.js", UPLOT + "uPlot.esm.js", "uplot.css", UPLOT + "uPlot.min.css");
    private static final Pattern FILE = Pattern.compile("[a-z-]+\\.(js|css|svg)");

    private Dashboard() {}

    public static void mount(JavalinDefaultRoutingApi server) {
        server.get("/", context -> serve("index.html", context));
        server.get("/dashboard/{file}", context -> {
            String file = context.pathParam("file");
            if (FILE.matcher(file).matches()) {
                serve(file, context);
            } else {
                context.status(HttpStatus.NOT_FOUND);
            }
        });
    }

    private static void serve(String file, Context context) throws IOException {
        try (InputStream in = Dashboard.class.getResourceAsStream(LIBRARIES.getOrDefault(file, file))) {
            if (in == null) {
                context.status(HttpStatus.NOT_FOUND);
                return;
            }
            String extension = file.substring(file.lastIndexOf('.') + 1);
            context.contentType(ContentType.mimeTypeByExtension(extension) + "; charset=utf-8")
                    .header(Header.CONTENT_SECURITY_POLICY, POLICY)
                    .header(Header.X_CONTENT_TYPE_OPTIONS, "nosniff")
                    .header(Header.CACHE_CONTROL, "no-cache")
                    .result(in.readAllBytes());
        }
    }
}

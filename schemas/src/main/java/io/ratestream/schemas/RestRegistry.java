package io.ratestream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import javax.net.ssl.HttpsURLConnection;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A client of the registry's REST API.
 *
 * <p>The hard part is telling a bad record from a bad day. A record is condemned only on the registry's own word, its
 * error code for an unknown schema. Anything else, be it a refused connection, a 401, or the 404 of a proxy or a wrong
 * path, is an outage: treating it as an answer would send valid events to the rejected topic. For the same reason an
 * unknown id is never cached, since it may be given out a moment later.
 *
 * <p>Each request tries every address once and gives up within seconds. Only a conflict is asked about again; how long
 * to keep trying through an outage is the caller's choice.
 */
final class RestRegistry implements SchemaRegistry {
    private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final int CONNECT_TIMEOUT_MS = 2_000;
    private static final int READ_TIMEOUT_MS = 5_000;
    private static final int MAX_ANSWER_BYTES = 4 << 20;
    private static final int CONFLICT = 409;
    private static final int SUBJECT_NOT_FOUND = 40401;
    private static final int SCHEMA_NOT_FOUND = 40403;
    private static final ObjectMapper JSON = new ObjectMapper();

    private record Registration(String subject, Schema schema) {}

    private record Answer(int status, JsonNode body) {
        boolean has(String field) {
            return status == 200 && body.hasNonNull(field);
        }

        boolean isNotFound() {
            int code = body.path("error_code").asInt();
            return status == 404 && code >= SUBJECT_NOT_FOUND && code <= SCHEMA_NOT_FOUND;
        }

        boolean isRefusal() {
            return status == CONFLICT || status == 422;
        }
    }

    private final RegistrySettings settings;
    private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();
    private final Map<Registration, Integer> ids = new ConcurrentHashMap<>();

    RestRegistry(RegistrySettings settings) {
        this.settings = settings;
    }

    @Override
    public Schema schema(int id) {
        Schema schema = schemas.get(id);
        if (schema == null) {
            schema = fetch(id);
            schemas.put(id, schema);
        }
        return schema;
    }

    @Override
    public int idOf(String subject, Schema schema) {
        Registration registration = new Registration(subject, schema);
        Integer id = ids.get(registration);
        if (id == null) {
            id = register(subject, schema);
            ids.put(registration, id);
        }
        return id;
    }

    private Schema fetch(int id) {
        Answer answer = ask("/schemas/ids/" + id, null, given -> given.has("schema") || given.isNotFound());
        if (answer.isNotFound()) {
            throw new BadRecordException("the registry has no schema with id " + id);
        }
        String type = answer.body().path("schemaType").asText("AVRO");
        if (!type.equals("AVRO")) {
            throw new BadRecordException("schema " + id + " is " + type + ", not Avro");
        }
        try {
            return Schemas.parse(answer.body().get("schema").asText());
        } catch (IllegalArgumentException e) {
            throw new BadRecordException("schema " + id + " cannot be used: " + e.getMessage(), e);
        }
    }

    private int register(String subject, Schema schema) {
        String path = "/subjects/" + URLEncoder.encode(subject, UTF_8) + (settings.autoRegister() ? "/versions" : "");
        String body = JSON.createObjectNode()
                .put("schema", Schemas.portableText(schema))
                .toString();
        Predicate<Answer> isConclusive = given -> given.has("id") || given.isRefusal() || given.isNotFound();
        Answer answer = ask(path, body, isConclusive);
        // Apicurio also says this to the loser of a race for a subject or a version, who gets the id on asking again.
        for (int again = 0; again < 2 && answer.status() == CONFLICT; again++) {
            answer = ask(path, body, isConclusive);
        }
        if (answer.has("id")) {
            return answer.body().get("id").asInt();
        }
        if (answer.isNotFound() && !settings.autoRegister()) {
            throw new SchemaRefusedException("the schema " + schema.getName() + " is not registered under " + subject
                    + ", and auto.register.schemas is false: register it, or allow registering");
        }
        throw new SchemaRefusedException("the registry refuses the schema " + schema.getName() + " under " + subject
                + ": " + answer.body().path("message").asText("no reason given"));
    }

    private Answer ask(String path, @Nullable String body, Predicate<Answer> isConclusive) {
        List<String> failures = new ArrayList<>();
        for (String address : settings.addresses()) {
            try {
                Answer answer = send(address + path, body);
                if (isConclusive.test(answer)) {
                    return answer;
                }
                failures.add(address + " " + describe(answer.status()));
            } catch (IOException e) {
                failures.add(
                        address + " does not answer (" + e.getClass().getSimpleName() + ": " + e.getMessage() + ")");
            }
        }
        throw new RegistryUnavailableException("the schema registry at " + String.join("; ", failures));
    }

    private static String describe(int status) {
        if (status == 401 || status == 403) {
            return "denies access (HTTP " + status + "): check basic.auth.user.info";
        }
        return status >= 500 || status == 429 || status == 408
                ? "is failing (HTTP " + status + ")"
                : "does not answer as a registry would (HTTP " + status + "): check the address";
    }

    private Answer send(String url, @Nullable String body) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url).toURL().openConnection();
        connection.setConnectTimeout(CONNECT_TIMEOUT_MS);
        connection.setReadTimeout(READ_TIMEOUT_MS);
        connection.setInstanceFollowRedirects(false);
        connection.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
        if (settings.authorization() != null) {
            connection.setRequestProperty(
                    "Authorization", settings.authorization().value());
        }
        if (settings.tls() != null && connection instanceof HttpsURLConnection https) {
            https.setSSLSocketFactory(settings.tls());
        }
        if (body != null) {
            connection.setRequestProperty("Content-Type", MEDIA_TYPE);
            connection.setDoOutput(true);
            try (OutputStream out = connection.getOutputStream()) {
                out.write(body.getBytes(UTF_8));
            }
        }
        int status = connection.getResponseCode();
        try (InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            return new Answer(status, in == null ? MissingNode.getInstance() : json(in.readNBytes(MAX_ANSWER_BYTES)));
        }
    }

    private static JsonNode json(byte[] body) throws IOException {
        try {
            return JSON.readTree(body);
        } catch (JacksonException notJson) {
            return MissingNode.getInstance();
        }
    }
}

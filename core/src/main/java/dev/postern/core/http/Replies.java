package dev.postern.core.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.postern.core.message.MessageId;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.io.UncheckedIOException;
import java.time.Instant;

/** Writes records as the API's JSON: names in snake_case, constants in lower case, times in RFC 3339. */
public final class Replies {

    /** A successful reply. */
    public record Data(Object data) {}

    /** A refusal. */
    public record Refusal(ApiError.Body error) {}

    private static final CharSequence JSON = HttpHeaders.createOptimized("application/json");
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
            .addModule(new SimpleModule()
                    .addSerializer(Instant.class, ToStringSerializer.instance)
                    .addSerializer(MessageId.class, ToStringSerializer.instance))
            .build();

    private Replies() {}

    public static byte[] encode(Object reply) {
        try {
            return MAPPER.writeValueAsBytes(reply);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A successful reply with this value. */
    public static byte[] encodeData(Object data) {
        return encode(new Data(data));
    }

    /** The reply that tells of this error. */
    public static byte[] encodeRefusal(ApiError error) {
        return encode(new Refusal(error.body()));
    }

    public static void send(HttpServerResponse response, int status, byte[] json) {
        response.setStatusCode(status).putHeader(HttpHeaders.CONTENT_TYPE, JSON).end(Buffer.buffer(json));
    }

    /** Answers with the value as {@code data} when it comes, or fails the request. */
    public static void data(RoutingContext request, int status, Future<?> value) {
        value.map(Replies::encodeData).onComplete(json -> send(request.response(), status, json), request::fail);
    }

    /** Answers 200 with the reply when it comes, or fails the request. */
    public static void ok(RoutingContext request, Future<?> reply) {
        reply.map(Replies::encode).onComplete(json -> send(request.response(), 200, json), request::fail);
    }
}

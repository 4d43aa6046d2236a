package dev.postern.ops.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a client that was written against one OpenAPI document would find lost or changed in a later one. A request may
 * come to take more, and a reply to hold more. Any difference that is not known to be harmless is a break.
 */
public final class Breaks {
    private static final Set<String> PROSE =
            Set.of("description", "summary", "title", "example", "examples", "externalDocs", "deprecated");

    private enum Flow {
        REQUEST,
        REPLY
    }

    private record Pair(JsonNode was, JsonNode is, Flow flow) {}

    private final JsonNode released;
    private final JsonNode current;
    private final Set<Pair> underWay = new HashSet<>();

    private Breaks(JsonNode released, JsonNode current) {
        this.released = released;
        this.current = current;
    }

    /** Each as a place in the document, and what has happened there. */
    public static List<String> between(JsonNode released, JsonNode current) {
        return new Breaks(released, current).document();
    }

    private List<String> document() {
        List<String> breaks = new ArrayList<>();
        breaks.addAll(members("paths", released.path("paths"), current.path("paths"), this::path));
        breaks.addAll(unchanged("servers", released.path("servers"), current.path("servers")));
        breaks.addAll(unchanged("security", released.path("security"), current.path("security")));
        String schemes = "/components/securitySchemes";
        breaks.addAll(members("securitySchemes", released.at(schemes), current.at(schemes), Breaks::unchanged));
        // Generated clients name their classes after these. What they hold is compared where they are used.
        String schemas = "/components/schemas";
        breaks.addAll(members("schemas", released.at(schemas), current.at(schemas), (at, was, is) -> List.of()));
        return breaks;
    }

    private List<String> path(String at, JsonNode was, JsonNode is) {
        ObjectNode operations = was.deepCopy();
        operations.removeIf(member -> !member.has("responses"));
        return members(
                at,
                operations,
                is,
                (place, before, after) ->
                        operation(place, withParameters(released, was, before), withParameters(current, is, after)));
    }

    /** A copy that has its path's parameters beside its own, by place and name. */
    private static JsonNode withParameters(JsonNode document, JsonNode path, JsonNode operation) {
        ObjectNode copy = operation.deepCopy();
        ObjectNode parameters = copy.putObject("parameters");
        Stream.of(path, operation)
                .flatMap(owner -> owner.path("parameters").valueStream())
                .map(parameter -> resolve(document, parameter))
                .forEach(parameter -> parameters.set(
                        parameter.get("in").asText() + ":"
                                + parameter.get("name").asText(),
                        parameter));
        return copy;
    }

    private List<String> operation(String at, JsonNode was, JsonNode is) {
        return keywords(at, was, is, (keyword, place, before, after) -> switch (keyword) {
            case "parameters" -> parameters(place, before, after);
            case "requestBody" ->
                before.isMissingNode() ? addition(place, after) : part(place, before, after, Flow.REQUEST);
            case "responses" -> parts(place, before, after, Flow.REPLY);
            case "tags" -> within(place, before, after, "loses");
            case "security" ->
                before.isEmpty() ? unchanged(place, before, after) : within(place, before, after, "loses");
            default -> unchanged(place, before, after);
        });
    }

    private List<String> parameters(String at, JsonNode was, JsonNode is) {
        List<String> breaks = parts(at, was, is, Flow.REQUEST);
        is.propertyStream()
                .filter(parameter -> !was.has(parameter.getKey()))
                .forEach(added -> breaks.addAll(addition(at + " " + added.getKey(), added.getValue())));
        return breaks;
    }

    private List<String> addition(String at, JsonNode part) {
        return breakIf(resolve(current, part).path("required").asBoolean(), at, "is new and required");
    }

    private List<String> parts(String at, JsonNode was, JsonNode is, Flow flow) {
        return members(at, was, is, (place, before, after) -> part(place, before, after, flow));
    }

    /** A parameter, a body, a reply, a header or a media type. */
    private List<String> part(String at, JsonNode was, JsonNode is, Flow flow) {
        if (is.isMissingNode()) {
            return List.of(at + " is gone");
        }
        return keywords(
                at, resolve(released, was), resolve(current, is), (keyword, place, before, after) -> switch (keyword) {
                    case "content", "headers" -> parts(place, before, after, flow);
                    case "schema" -> schema(place, before, after, flow);
                    case "required" ->
                        breakIf(
                                before.asBoolean() != after.asBoolean() && after.asBoolean() == (flow == Flow.REQUEST),
                                place,
                                "has changed");
                    default -> unchanged(place, before, after);
                });
    }

    private List<String> schema(String at, JsonNode was, JsonNode is, Flow flow) {
        if (was.equals(BooleanNode.FALSE)) {
            return List.of();
        }
        if (is.equals(BooleanNode.FALSE)) {
            return breakIf(flow == Flow.REQUEST || was.isObject(), at, "now allows nothing");
        }
        Pair pair = new Pair(resolve(released, was), resolve(current, is), flow);
        if (!underWay.add(pair)) {
            return List.of();
        }
        List<String> breaks = keywords(
                at,
                pair.was(),
                pair.is(),
                (keyword, place, before, after) -> constraint(keyword, place, before, after, flow));
        underWay.remove(pair);
        return breaks;
    }

    private List<String> constraint(String keyword, String at, JsonNode was, JsonNode is, Flow flow) {
        boolean request = flow == Flow.REQUEST;
        if (was.isMissingNode() && !request) {
            return List.of();
        }
        return switch (keyword) {
            case "properties" -> members(at, was, is, (place, before, after) -> schema(place, before, after, flow));
            case "items", "additionalProperties" -> schema(at, was, is, flow);
            case "required" -> request ? within(at, is, was, "gains") : within(at, was, is, "loses");
            case "allOf" ->
                IntStream.range(0, Math.max(was.size(), is.size()))
                        .mapToObj(i -> schema(at + " " + i, was.path(i), is.path(i), flow))
                        .flatMap(List::stream)
                        .toList();
            default ->
                was.isMissingNode() || is.isMissingNode()
                        ? breakIf(
                                !request || was.isMissingNode() || keyword.equals("default"),
                                at,
                                was.isMissingNode() ? "is new" : "is gone")
                        : value(keyword, at, was, is, flow);
        };
    }

    /** A constraint that both have. The document tells clients that enumerations may gain values, in replies too. */
    private List<String> value(String keyword, String at, JsonNode was, JsonNode is, Flow flow) {
        boolean request = flow == Flow.REQUEST;
        return switch (keyword) {
            case "enum" -> within(at, was, is, "loses");
            case "type" -> concat(within(at, was, is, "loses"), request ? List.of() : within(at, is, was, "gains"));
            case "anyOf" ->
                concat(
                        breakIf(
                                !was.valueStream()
                                        .allMatch(before -> is.valueStream()
                                                .anyMatch(after -> schema(at, before, after, flow)
                                                        .isEmpty())),
                                at,
                                "loses a choice"),
                        breakIf(!request && is.size() > was.size(), at, "gains a choice"));
            case "maximum", "maxLength", "maxItems", "maxProperties" ->
                breakIf(
                        request ? is.asDouble() < was.asDouble() : is.asDouble() > was.asDouble(),
                        at,
                        "was " + was + " and is " + is);
            case "minimum", "minLength", "minItems", "minProperties" ->
                breakIf(
                        request ? is.asDouble() > was.asDouble() : is.asDouble() < was.asDouble(),
                        at,
                        "was " + was + " and is " + is);
            default -> unchanged(at, was, is);
        };
    }

    private interface Comparison {
        List<String> of(String at, JsonNode was, JsonNode is);
    }

    private interface KeywordComparison {
        List<String> of(String keyword, String at, JsonNode was, JsonNode is);
    }

    /** For an object whose names are the author's own, such as paths or properties. Each must stay, and new ones are free. */
    private static List<String> members(String at, JsonNode was, JsonNode is, Comparison comparison) {
        List<String> breaks = new ArrayList<>();
        was.forEachEntry((name, before) -> breaks.addAll(
                is.has(name)
                        ? comparison.of(at + " " + name, before, is.get(name))
                        : List.of(at + " " + name + " is gone")));
        return breaks;
    }

    /** For an object whose names are OpenAPI's. It compares all that either has. */
    private static List<String> keywords(String at, JsonNode was, JsonNode is, KeywordComparison comparison) {
        return Stream.concat(was.propertyStream(), is.propertyStream())
                .map(Map.Entry::getKey)
                .distinct()
                .filter(keyword -> !PROSE.contains(keyword))
                .flatMap(keyword ->
                        comparison.of(keyword, at + " " + keyword, was.path(keyword), is.path(keyword)).stream())
                .toList();
    }

    private static List<String> unchanged(String at, JsonNode was, JsonNode is) {
        return was.isObject() && is.isObject()
                ? keywords(at, was, is, (keyword, place, before, after) -> unchanged(place, before, after))
                : breakIf(!was.equals(is), at, "was " + was + " and is " + is);
    }

    private static List<String> within(String at, JsonNode some, JsonNode all, String verb) {
        return values(some)
                .filter(value -> values(all).noneMatch(value::equals))
                .map(value -> at + " " + verb + " " + value)
                .toList();
    }

    private static Stream<JsonNode> values(JsonNode oneOrList) {
        return oneOrList.isValueNode() ? Stream.of(oneOrList) : oneOrList.valueStream();
    }

    private static List<String> breakIf(boolean broken, String at, String what) {
        return broken ? List.of(at + " " + what) : List.of();
    }

    private static List<String> concat(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    /** What it refers to, with whatever stands beside the reference put over that. */
    private static JsonNode resolve(JsonNode document, JsonNode node) {
        if (!node.has("$ref")) {
            return node;
        }
        ObjectNode merged = resolve(
                        document, document.requiredAt(node.get("$ref").asText().substring(1)))
                .deepCopy();
        return merged.<ObjectNode>setAll((ObjectNode) node).without("$ref");
    }
}

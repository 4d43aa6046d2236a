package dev.postern.ops.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** Each case replaces one piece of a small document. */
class BreaksTest {
    private static final String RELEASED = """
        paths:
          /pets/{id}:
            parameters: [{name: id, in: path, required: true, schema: {type: string}}]
            put:
              operationId: putPet
              summary: Save a pet
              security: [{key: [write]}]
              parameters: [{name: dry, in: query, schema: {type: boolean, default: false}}]
              requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Draft'}}}}
              responses:
                '200':
                  headers: {ETag: {schema: {type: string}}}
                  content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}
            delete: {operationId: deletePet, responses: {'204': {description: Gone}}}
        components:
          securitySchemes: {key: {type: http, scheme: bearer, description: A key}}
          schemas:
            Draft:
              required: [name]
              properties:
                name: {type: string, minLength: 2, maxLength: 20}
                kind: {enum: [cat, dog]}
                owner: {anyOf: [{type: string}, {type: integer}]}
                description: {type: array}
            Pet:
              allOf:
                - required: [id, age]
                  properties:
                    id: {format: uuid}
                    age: {type: number, maximum: 99}
                    mood: {enum: [calm, wild]}
                    young: {items: {$ref: '#/components/schemas/Pet'}}
        """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        /pets/{id}            | /animals/{id}                                    | /pets/{id} is gone
        delete:               | post:                                            | delete is gone
        putPet                | savePet                                          | operationId was "putPet"
        [write]               | [admin]                                          | security loses
        deletePet,            | deletePet, security: [{key: []}],                | security was
        scheme: bearer        | scheme: basic                                    | scheme was "bearer"
        name: dry             | name: wet                                        | query:dry is gone
        in: query             | in: query, required: true                        | query:dry required has changed
        [{name: dry           | [{name: a, in: query, required: true}, {name: dry | query:a is new and required
        [{name: id            | [{name: a, in: header, required: true}, {name: id | header:a is new and required
        default: false        | default: true                                    | default was false
        requestBody: {        | requestBody: {required: true,                    | requestBody required has changed
        deletePet,            | deletePet, requestBody: {required: true},        | requestBody is new and required
        {content: {application | {content: {text                                 | application/json is gone
        required: [name]      | required: [name, kind]                           | required gains "kind"
        required: [name]      | additionalProperties: false                      | now allows nothing
        maxLength: 20         | maxLength: 19                                    | maxLength was 20 and is 19
        minLength: 2          | minLength: 3                                     | minLength was 2 and is 3
        {type: array}         | {type: array, maxItems: 9}                       | description maxItems is new
        {type: array}         | {type: array, items: {type: string}}             | items type is new
        description: {type    | remark: {type                                    | description is gone
        [cat, dog]            | [cat]                                            | enum loses "dog"
        {type: integer}       | {type: integer, minimum: 1}                      | anyOf loses a choice
        '204'                 | '202'                                            | 204 is gone
        ETag                  | Tag                                              | ETag is gone
        [id, age]             | [id]                                             | required loses "age"
        mood:                 | temper:                                          | mood is gone
        type: number          | type: [number, 'null']                           | type gains "null"
        maximum: 99           | maximum: 100                                     | maximum was 99 and is 100
        {format: uuid}        | {}                                               | format is gone
        Draft                 | Sketch                                           | schemas Draft is gone
        """)
    void aLossOrAChangeIsNamed(String piece, String replacement, String expected) {
        assertThat(breaks(piece, replacement)).anyMatch(found -> found.contains(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        Save a pet            | Store a pet
        A key                 | A token
        components:           | `  /toys: {get: {responses: {}}}\\ncomponents:`
        [write]}              | [write]}, {key: [admin]}
        [{name: dry           | [{name: a, in: query}, {name: dry
        deletePet,            | deletePet, requestBody: {content: {}},
        required: [name]      | required: []
        maxLength: 20         | maxLength: 21
        minLength: 2,         | description: Any,
        {type: array}         | {type: [array, string]}
        [cat, dog]            | [dog, cat, eel]
        {type: integer}       | {type: integer}, {type: object}
        description: {type    | size: {type: integer}\\n        description: {type
        {'204'                | {'409': {description: Busy}, '204'
        [id, age]             | [id, age, mood]
        [calm, wild]          | [calm, wild, shy]
        maximum: 99           | maximum: 98, minimum: 0
        mood:                 | legs: {type: integer}\\n            mood:
        """)
    void proseAndAdditionsThatBreakNoClientPass(String piece, String replacement) {
        assertThat(breaks(piece, replacement)).isEmpty();
    }

    private static List<String> breaks(String piece, String replacement) {
        assertThat(RELEASED).contains(piece);
        return Breaks.between(parse(RELEASED), parse(RELEASED.replace(piece, replacement.translateEscapes())));
    }

    private static JsonNode parse(String yaml) {
        return new ObjectMapper().valueToTree(new Load(LoadSettings.builder().build()).loadFromString(yaml));
    }
}

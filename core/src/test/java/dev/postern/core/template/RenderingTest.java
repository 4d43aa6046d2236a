package dev.postern.core.template;

import static dev.postern.core.template.Samples.compile;
import static dev.postern.core.template.Samples.data;
import static dev.postern.core.template.Samples.failure;
import static dev.postern.core.template.Samples.html;
import static dev.postern.core.template.Samples.strict;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.template.TemplateException.Reason;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RenderingTest {

    @Test
    void aValueIsLiteralInSubjectAndTextAndEscapedInHtml() {
        JsonNode data = JsonNodeFactory.instance.objectNode().put("n", "D'Arcy & Co");

        assertThat(compile("Hi {{n}}", "Hi {{n}} {{{n}}}", "Hi {{n}}").render(new Variables(data, Lane.BULK, true)))
                .isEqualTo(new Rendered("Hi D'Arcy & Co", "Hi D&#x27;Arcy &amp; Co D'Arcy & Co", "Hi D'Arcy & Co"));
    }

    @Test
    void dataIsNeverEvaluated() {
        assertThat(html("{{a}} {{{a}}} {{insert b a}} {{> p x=a}}", "{'a': '{{secret}}', 'secret': 1}", "p", "{{x}}"))
                .isEqualTo("{{secret}} {{secret}} {{secret}} {{secret}}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"class", "s.class", "s.bytes", "s.empty", "list.size", "o.class.name", "constructor", "log"})
    void nothingButDataIsReachable(String path) {
        assertThat(failure("{{" + path + "}}", "{'s': 'x', 'list': [1], 'o': {}}")
                        .missing())
                .containsExactly(path);
    }

    @Test
    void namesMayBeOfAnyScriptOrHaveSpacesOrBeAHelpers() {
        assertThat(html(
                        "{{imię}} {{名前}} {{[First Name]}} {{first-name}} {{length}} {{l.0}}{{l.[1]}}/{{l.length}}",
                        "{'imię': 1, '名前': 2, 'First Name': 3, 'first-name': 4, 'length': 5, 'l': [6, 7]}"))
                .isEqualTo("1 2 3 4 5 67/2");
    }

    @Test
    void aStringHasALengthAsAListDoes() {
        assertThat(html(
                        "{{s.length}} {{#if s.length}}full{{/if}} {{#unless e.length}}empty{{/unless}}",
                        "{'s': 'abc', 'e': ''}"))
                .isEqualTo("3 full empty");
    }

    @Test
    void numbersArePrintedInFullAndNeverWithAnExponentThatTheyLacked() {
        assertThat(html(
                        "{{a}} {{b}} {{c}} {{d}}",
                        "{'a': 100.0, 'b': 0.00000012, 'c': 12345678901234567890123, 'd': 1e999999999}"))
                .isEqualTo("100 0.00000012 12345678901234567890123 1E+999999999");
    }

    @Test
    void everyMissingVariableIsNamedOnceWhereverItIsPrinted() {
        Template template = compile(
                "{{a}}", "{{user.name}} {{a}} {{#each l}}{{this.sku}}{{/each}}", "{{formatDate at}}{{insert z}}");

        TemplateException failure = catchThrowableOfType(
                TemplateException.class, () -> template.render(strict("{'user': {}, 'l': [{}, {}]}")));

        assertThat(failure.reason()).isEqualTo(Reason.MISSING_VARIABLE);
        assertThat(failure).hasMessage("subject needs the variables a, user.name, this.sku, at, z");
    }

    @Test
    void aMissingArgumentOfABlockIsNamedAsItsUserSpellsIt() {
        assertThat(failure("{{> button url=link}}", "{}", "button", "{{url}}").missing())
                .containsExactly("link");
    }

    @Test
    void guardedVariablesMayBeMissingAndNullIsNotMissing() {
        assertThat(html(
                        "{{#if a}}{{a}}{{/if}}{{#each b}}{{c}}{{/each}}{{#with d}}{{e}}{{/with}}{{insert f 'F'}}{{length g}}{{n}}",
                        "{'n': null}"))
                .isEqualTo("F0");
    }

    @Test
    void withoutStrictnessWhatIsMissingPrintsNothing() {
        assertThat(compile("Hi {{n}}", "[{{a.b}}{{formatNumber c}}{{o}}]", null)
                        .render(new Variables(data("{'o': {}}"), Lane.BULK, false)))
                .isEqualTo(new Rendered("Hi ", "[]", null));
    }

    @Test
    void requiredVariablesAreThosePrintedOutsideEverySection() {
        TemplateSource source = Samples.source(
                "{{a.b}}{{#if c}}{{d}}{{/if}}{{insert e 'x'}}{{formatNumber f}}{{> p x=g y=1}}{{unsubscribe_url}}",
                false,
                "p",
                "{{x}}{{y}}{{h}}");

        assertThat(Template.compile(source).requiredVariables()).containsExactly("a", "f", "g", "h");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a\\r\\nBcc: x@example.com", "a\\nb", "a\\u2028b", "a\\u0085b"})
    void aLineBreakInARenderedSubjectIsRefused(String value) {
        assertThatThrownBy(() -> compile("Hi {{n}}", null, "x").render(strict("{'n': '" + value + "'}")))
                .hasMessage("subject must not contain a line break or control character once rendered");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\\u0000", "\\ud800"})
    void dataCannotPrintWhatCannotBeStored(String value) {
        for (String tag : List.of("{{n}}", "{{{n}}}", "{{formatDate 0 n}}", "{{#each o}}{{@key}}{{/each}}")) {
            assertThat(failure(tag, "{'n': '" + value + "', 'o': {'\\u0000': 1}}")
                            .reason())
                    .isEqualTo(Reason.BAD_VALUE);
        }
    }

    @Test
    void listMailHasAnUnsubscribeUrlThatDataCannotOverride() {
        String tags =
                "{{unsubscribe_url}}{{{unsubscribe}}}{{@root.unsubscribe_url}}{{lookup this 'unsubscribe_url'}}{{#with o}}{{unsubscribe_url}}{{/with}}";
        JsonNode data = data("{'unsubscribe_url': 'mine', 'o': {'unsubscribe_url': 'mine'}}");
        String marks = Email.UNSUBSCRIBE_URL.repeat(5);

        assertThat(compile("s", tags, tags).render(new Variables(data, Lane.MARKETING, true)))
                .isEqualTo(new Rendered("s", marks, marks));
        assertThatThrownBy(() ->
                        compile("{{unsubscribe_url}}", "x", null).render(new Variables(data, Lane.MARKETING, true)))
                .hasMessage("subject needs the variable unsubscribe_url");
        assertThat(failure("{{unsubscribe_url}}", "{}").missing()).containsExactly("unsubscribe_url");
    }

    @Test
    void anAliasLeavesThisAsItIsAndHidesMembersOfItsName() {
        assertThat(html(
                        "{{#each l as |x|}}{{this.n}}{{#with o}}{{x.n}}{{this.x}}{{/with}}{{/each}}",
                        "{'l': [{'n': 1, 'o': {'x': 2}}]}"))
                .isEqualTo("112");
    }

    @Test
    void layoutsNestAndTheirContentMayUseThemAgain() {
        assertThat(html(
                        "{{#> page title='T'}}{{#> box}}{{#> box}}{{n}}{{/box}}{{/box}}{{/page}}",
                        "{'n': 1}",
                        "page",
                        "{{#> box}}{{title}}:{{> @partial-block}}{{/box}}",
                        "box",
                        "[{{> @partial-block}}]"))
                .isEqualTo("[T:[[1]]]");
    }

    @Test
    void threadsShareOneTemplate() {
        Template template = Template.compile(
                Samples.source("{{#> l}}{{#each a}}{{../n}}{{/each}}{{/l}}", false, "l", "<{{> @partial-block}}>"));

        assertThat(IntStream.range(0, 5000)
                        .parallel()
                        .filter(n -> !template.render(strict("{'a': [1], 'n': " + n + "}"))
                                .html()
                                .equals("<" + n + ">")))
                .isEmpty();
    }
}

package dev.postern.benchmarks.micro;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.benchmarks.load.Mail;
import dev.postern.core.message.Lane;
import dev.postern.core.template.Content;
import dev.postern.core.template.Rendered;
import dev.postern.core.template.Template;
import dev.postern.core.template.TemplateSource;
import dev.postern.core.template.Variables;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** Rendering the usual message for one recipient, from a template that is compiled already. */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class TemplateBenchmark extends Microbenchmark {

    private static final int ITEMS = 10;
    private static final String LIST = """
            {{#each items}}<tr><td>{{count}} &times; {{name}}</td><td>{{#if gift}}Free{{else}}{{price}}{{/if}}</td></tr>{{/each}}
            """;

    private Template withVariables;
    private Template withList;
    private Variables variables;

    @Setup
    public void prepare() {
        String html = Mail.ofKilobytes(2)
                .html()
                .replace("Hello Kim", "Hello {{first_name}}")
                .replace("48213", "{{order}}");
        withVariables = compile(html);
        withList = compile(html.replace("</table>", LIST + "</table>"));

        ObjectNode data =
                JsonNodeFactory.instance.objectNode().put("first_name", "Kim").put("order", 48_213);
        ArrayNode items = data.putArray("items");
        for (int item = 1; item <= ITEMS; item++) {
            items.addObject()
                    .put("count", item)
                    .put("name", "Pen & ink")
                    .put("price", "7.90")
                    .put("gift", item == ITEMS);
        }
        variables = new Variables(data, Lane.TRANSACTIONAL, true);
    }

    @Benchmark
    public Rendered variables() {
        return withVariables.render(variables);
    }

    @Benchmark
    public Rendered variablesAndList() {
        return withList.render(variables);
    }

    private static Template compile(String html) {
        return Template.compile(
                new TemplateSource(new Content("Your order {{order}} is on its way", html, null), Map.of(), false));
    }
}

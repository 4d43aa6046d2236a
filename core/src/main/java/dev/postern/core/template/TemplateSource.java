package dev.postern.core.template;

import java.util.Map;

/**
 * Everything that a template is made of, so that it renders the same whatever happens to its blocks later. A campaign
 * stores it, which makes the names of the components a format.
 *
 * @param blocks by name, those that other blocks use included
 */
public record TemplateSource(Content content, Map<String, Content> blocks, boolean inlineCss) {
    public TemplateSource {
        blocks = Map.copyOf(blocks);
    }

    public int chars() {
        return content.chars()
                + blocks.values().stream().mapToInt(Content::chars).sum();
    }
}

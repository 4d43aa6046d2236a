package dev.postern.core.message;

import org.jspecify.annotations.Nullable;

/**
 * A message as its sender wrote it. The fields of its {@link Email} are its translation.
 *
 * @param bytes with one {@code From}, and without {@code Bcc} and our own fields. There is no NUL, every line ends in CRLF,
 *     and a line is too long only where it may be encoded
 * @param utf8 whether its header, or a part's, needs SMTPUTF8
 * @param signed whether a signature forbids changing its bodies
 * @param loss what the translation lacks, in words that can follow "cannot carry"; null if it is whole
 */
@SuppressWarnings("ArrayRecordComponent") // Never modified, and too large to copy.
public record RawMime(
        byte[] bytes,
        boolean utf8,
        boolean signed,
        @Nullable String loss) {}

package dev.postern.benchmarks.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class FloodTest {

    private final Sends sends = new Sends(Mail.ofKilobytes(2), "key");
    private final Flood flood = new Flood(sends);

    @Test
    void refusalsAreCountedByStatusAndAreNotAccepted() {
        Flood.Answers answers = new Flood.Answers();
        for (String status : List.of("429", "503", "503")) {
            Frame refusal = new Frame("HTTP/1.1 " + status + " No\r\nRetry-After: 1\r\n\r\n", "");
            answers.note(refusal, System.nanoTime());
            flood.reply(refusal);
        }

        assertThat(List.of(answers.accepted(), answers.limited(), answers.unavailable()))
                .extracting(Histogram::getTotalCount)
                .containsExactly(0L, 1L, 2L);
        assertThat(flood.answered()).isEqualTo(3);
        assertThat(sends.accepted()).isEmpty();
    }

    @Test
    void aRefusalWithoutRetryAfterFailsTheRunAsDoesAnyOtherError() {
        assertThatThrownBy(() -> flood.reply(new Frame("HTTP/1.1 503 No\r\n\r\n", "")))
                .hasMessageContaining("no Retry-After");
        assertThatThrownBy(() -> flood.reply(new Frame("HTTP/1.1 500 No\r\nRetry-After: 1\r\n\r\n", "")))
                .hasMessageContaining("Expected 202");
    }
}

/** What a run leaves behind: its figures in JSON, and a chart of its ratios. */
@NullMarked
package dev.postern.benchmarks.report;

import org.jspecify.annotations.NullMarked;

/** HTML reports that stand alone: one file with inline styles and SVG plots, no scripts and no requests. */
@NullMarked
package io.ratestream.cli.report;

import org.jspecify.annotations.NullMarked;

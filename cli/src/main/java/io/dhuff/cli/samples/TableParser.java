package io.dhuff.cli.samples;

import java.nio.ByteBuffer;
import java.util.List;

/** Reads a table of evenly spaced samples, and passes over the lines that are not rows of it. */
final class TableParser implements SampleParser {
    private static final int MAX_LINE_CHARS = 4096;

    private final TableLayout layout;
    private final List<Track> tracks;
    private final StringBuilder line = new StringBuilder();
    private long rows;
    private long untimedRows;
    private double firstTime;
    private double lastTime;

    TableParser(TableLayout layout) {
        this.layout = layout;
        tracks = Track.of(layout.valueColumns().size(), Encoding.F32);
    }

    @Override
    public List<Track> tracks() {
        return tracks;
    }

    /** Taken over all the rows, since each time is rounded. */
    @Override
    public double sampleRate() {
        double rate = (rows - 1) / ((lastTime - firstTime) * layout.unitSeconds());
        return rate > 0 && Double.isFinite(rate) ? rate : Double.NaN;
    }

    /** Zero bytes are passed over, which reads UTF-16. */
    @Override
    public void parse(ByteBuffer text) {
        while (text.hasRemaining()) {
            int next = Byte.toUnsignedInt(text.get());
            if (next == '\n' || next == '\r') {
                endLine();
            } else if (next != 0 && line.length() < MAX_LINE_CHARS) {
                line.append((char) next);
            }
        }
    }

    @Override
    public void finish() {
        endLine();
    }

    private void count(double time) {
        // Time that runs backwards shows that the lines before were a header of numbers, or another capture.
        if (rows == 0 || time < lastTime) {
            rows = 0;
            untimedRows = 0;
            firstTime = time;
        }
        rows += untimedRows + 1;
        untimedRows = 0;
        lastTime = time;
    }

    private void endLine() {
        List<String> cells = Cells.split(line, layout.separator());
        line.setLength(0);
        // A row with a time keeps its place even if its voltage is out of range, and so left out or written as a word.
        double time = Cells.number(
                cells,
                layout.timeColumn() >= 0
                        ? layout.timeColumn()
                        : layout.valueColumns().get(0));
        if (!Double.isNaN(time)) {
            count(time);
        } else if (rows > 0
                && layout.valueColumns().stream().anyMatch(column -> !Double.isNaN(Cells.number(cells, column)))) {
            // So does a row inside the table that has lost only its time.
            untimedRows++;
        } else {
            return;
        }
        for (int i = 0; i < tracks.size(); i++) {
            tracks.get(i).add((float) Cells.number(cells, layout.valueColumns().get(i)));
        }
    }
}

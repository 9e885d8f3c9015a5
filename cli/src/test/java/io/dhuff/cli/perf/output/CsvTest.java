package io.dhuff.cli.perf.output;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dhuff.cli.perf.payload.PayloadSpec;
import io.dhuff.cli.perf.result.Outcome;
import io.dhuff.cli.perf.result.Plan;
import io.dhuff.cli.perf.result.Point;
import io.dhuff.cli.perf.result.Simulation;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CsvTest {
    @Test
    void namesAndErrorsStayTextAndNegativeNumbersStayNumbers() {
        Map.of(
                        "=1+1",
                        "'=1+1",
                        " @SUM(A1)",
                        "' @SUM(A1)",
                        "-2",
                        "'-2",
                        "+a,\"b\"",
                        "\"'+a,\"\"b\"\"\"",
                        "a\n=b",
                        "\"a\n=b\"",
                        "a;=b",
                        "\"a;=b\"",
                        "plain-name",
                        "plain-name")
                .forEach((name, cell) -> {
                    PayloadSpec payload =
                            new PayloadSpec(PayloadSpec.Kind.FILE, 0, new PayloadSpec.FileId(name, "", 1, false));
                    Plan plan = new Plan(
                            Plan.Direction.FORWARD,
                            1,
                            false,
                            payload,
                            new Plan.Extent(1, 0, 0),
                            Plan.Pace.UNLIMITED,
                            0,
                            0,
                            Simulation.NONE);
                    StringWriter out = new StringWriter();
                    Csv.print(
                            new PrintWriter(out),
                            plan,
                            List.of(new Point(-3.0, null, List.of(), Outcome.failure(name))));

                    String row = out.toString().split("\\R", 2)[1].strip();
                    assertEquals("-3.0,auto,", row.substring(0, 10));
                    String upToError = row.substring(0, row.lastIndexOf(','));
                    assertEquals(
                            "," + cell + "," + cell, upToError.substring(upToError.length() - 2 * cell.length() - 2));
                });
    }
}

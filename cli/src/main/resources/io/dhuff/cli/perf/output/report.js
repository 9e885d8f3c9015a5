// Lays the page out, for one test or for a sweep.

const test = results.start.test_start;

const LATENCY_MODES = {
  idle: "64-byte messages on the idle link, after the test",
  one_at_a_time: "Each message leaves when the one before is back",
  paced: "Each message is timed from when it was due to leave",
};

function waveform({ symbol_rate: symbolRate, centre_hz: centreHz }) {
  return `${threeDigits(symbolRate)} symbols a second ${centreHz ? `around ${threeDigits(centreHz)} Hz` : "at baseband"}`;
}

function drawLevels(draw, measured) {
  if (measured?.levels?.histogram.some((count) => count > 0)) {
    draw(`Arity ${measured.arity} at an estimated ${measured.snr_db.toFixed(1)} dB. Dashed lines are the thresholds.`,
      receivedLevels(measured.levels));
  } else {
    draw("No data arrived.");
  }
}

function drawLatency(draw, latency, more = "") {
  if (latency?.round_trips > 0) {
    draw(`${LATENCY_MODES[latency.mode]}${more}: ${latency.round_trips.toLocaleString("en")} round trips.`,
      latencyByPercentile(latency));
  } else {
    draw("No round trip was made.");
  }
}

function showFigures({ sum_received: received, line: measured, latency, cpu_utilization_percent: cpu }) {
  const direction = test.reverse ? "server to client" : "client to server";
  figure("Verified goodput", rate(received.bits_per_second), direction);
  if (test.bidir) {
    figure("Verified goodput", rate(results.end.sum_received_bidir_reverse.bits_per_second), "server to client");
  }
  figure("Messages a second", threeDigits(received.messages_per_second), `${received.messages.toLocaleString("en")} in all`);
  figure("Arity", measured.arity, `compression ${measured.compression.toFixed(2)}×`);
  if (measured.modem) {
    figure("SNR after equalising", `${measured.modem.snr_db.toFixed(1)} dB`, waveform(measured.modem));
  }
  if (measured.samples) {
    figure(measured.modem ? "Bits a digit" : "Bits a sample", measured.bits_per_sample.toFixed(2), `capacity ${measured.peak_limited_capacity.toFixed(2)}`);
    figure("Symbol error rate", errorRate(measured.symbol_error_rate), `${errorRate(measured.symbol_error_rate_theory)} in theory`);
    figure("Blocks resent", measured.blocks_resent.toLocaleString("en"),
      `${measured.blocks_corrected.toLocaleString("en")} of ${measured.blocks_received.toLocaleString("en")} corrected`);
  } else {
    figure("CPU here", `${Math.round(cpu.host_total)}%`, "of one core");
  }
  if (latency?.round_trips > 0) {
    figure("Median round trip", `${threeDigits(latency.p50_ms)} ms`, `99% within ${threeDigits(latency.p99_ms)} ms`);
  }
}

function showOneTest() {
  const { line: measured, latency } = results.end;
  showFigures(results.end);
  const flows = [["sum", test.reverse ? "server to client" : "client to server"], ["sum_bidir_reverse", "server to client"]]
    .map(([key, name]) => ({ name, intervals: results.intervals.map((interval) => interval[key]).filter(Boolean) }))
    .filter((flow) => flow.intervals.length > 0);
  card("Goodput over time")("What the receiver verified in each interval.", goodputOverTime(flows));
  drawLatency(card("Latency"), latency);
  if (results.theory) {
    drawLevels(card("Received levels"), measured);
    const dot = { snrDb: test.simulated_snr_db ?? measured.snr_db, arity: measured.arity, rate: measured.symbol_error_rate };
    card("Errors before correction")(
      `The line is theory for arity ${dot.arity}. ${dot.rate > 0 ? "The dot is this test" : "This test saw no error"}.`,
      errorsBySnr(dot.rate > 0 ? [dot] : [], results.theory));
  }
}

function choice(parent, name, values, onChange) {
  const label = add(parent, "label", name);
  const select = add(label, "select");
  values.forEach((value) => add(select, "option", value));
  select.addEventListener("change", onChange);
  label.hidden = values.length < 2;
  return select;
}

// Returns a function that shows one point of the sweep.
function pointViewer(points) {
  const chooser = section("One test of the sweep", "wide");
  const distinct = (key) => [...new Set(points.map((point) => String(point[key])))];
  const chosen = () => show(points.find((point) => String(point.snr_db) === snr.value && String(point.arity_asked) === arity.value));
  const snr = choice(chooser, "SNR, dB", distinct("snr_db"), chosen);
  const arity = choice(chooser, "Arity", distinct("arity_asked"), chosen);
  const verdict = add(chooser, "span");
  const levels = test.carrier === "levels" ? card("Received levels", "third") : null;
  const time = card("Goodput over time", "third");
  const latency = card("Latency", "third");

  function show(point) {
    snr.value = String(point.snr_db);
    arity.value = String(point.arity_asked);
    verdict.textContent = point.error ? `Failed: ${point.error}`
      : `${rate(point.bits_per_second)} at arity ${point.line.arity}`
        + (point.line.modem ? `, ${waveform(point.line.modem)}` : "")
        + (levels ? `; ${point.line.blocks_resent} of ${point.line.blocks_sent} blocks resent` : "");
    if (levels) {
      drawLevels(levels, point.line);
    }
    time(point.error ? "The test failed." : "What the receiver verified in each interval.",
      point.error ? null : goodputOverTime([{ name: "goodput", intervals: point.intervals }]));
    const timed = point.latency ? point : points.find((other) => other.snr_db === point.snr_db && other.latency);
    drawLatency(latency, timed?.latency, timed === point ? "" : ", at the automatic arity");
  }
  return show;
}

function table(points) {
  const details = add(section("Every test", "wide"), "details");
  add(details, "summary", `${points.length} rows`);
  const rows = add(details, "div");
  rows.className = "rows";
  const element = add(rows, "table");
  const columns = [
    ["Goodput", (point) => rate(point.bits_per_second)],
    ["Compression", (point) => `${point.line.compression.toFixed(2)}×`],
    ...(test.carrier !== "levels" ? [] : [
      [test.modem ? "Bits a digit" : "Bits a sample", (point) => point.bits_per_sample.toFixed(3)],
      ["Error rate", (point) => errorRate(point.line.symbol_error_rate)],
      ["In theory", (point) => errorRate(point.symbol_error_rate_theory)],
      ["Blocks", (point) => point.line.blocks_received],
      ["Resent", (point) => point.line.blocks_resent],
    ]),
    ...(test.modem ? [["Waveform", (point) => (point.line.modem ? waveform(point.line.modem) : "")]] : []),
  ];
  const head = add(element, "tr");
  ["SNR, dB", "Arity", ...columns.map(([name]) => name)].forEach((name) => add(head, "th", name));
  for (const point of points) {
    const row = add(element, "tr");
    add(row, "td", point.snr_db ?? "no noise");
    add(row, "td", point.arity_asked === "auto" && point.line ? `auto: ${point.line.arity}` : point.arity_asked);
    if (point.error) {
      add(row, "td", point.error).colSpan = columns.length;
    } else {
      columns.forEach(([, value]) => add(row, "td", value(point)));
    }
  }
}

function showSweep() {
  const { points, theory } = results;
  const passed = points.filter((point) => !point.error);
  const remarks = (test.payload === "random" || test.modem ? "" : " A payload that compresses can pass it.")
    + (passed.length === points.length ? "" : ` ${points.length - passed.length} of ${points.length} tests failed, and are not drawn.`);
  const limits = "The dotted line is the limit for hard decisions, and the dashed one the capacity under the peak limit.";
  let show;
  if (theory) {
    const about = test.modem ? "The SNR is the channel's, before the equaliser." : limits;
    card("Goodput against SNR", test.modem ? "tall wide" : "tall major")(
      `Numbers are the arity that the peers chose. ${about}${remarks}`,
      goodputBySnr(points, theory, test.modem))
      .on("click", ({ seriesName, value }) => show(points.find((point) => point.snr_db === value[0]
        && seriesName === (point.arity_asked === "auto" ? "automatic" : `D=${point.arity_asked}`))));
  }
  if (theory && !test.modem) {
    const dots = passed.filter((point) => point.line.symbol_errors >= 10)
      .map((point) => ({ snrDb: point.snr_db, arity: point.line.arity, rate: point.line.symbol_error_rate }));
    card("Errors before correction", "tall minor")(
      "Lines are theory, and dots are tests with ten errors or more. Where most blocks are lost, a dot reads low.",
      errorsBySnr(dots, theory));
  }
  if (!theory) {
    card("Goodput by arity", "wide")(
      points[0].capacity && !test.modem ? `${limits}${remarks}` : "What the receiver verified.",
      goodputByArity(points, test.modem)).on("click", ({ dataIndex }) => show(points[dataIndex]));
  }
  show = pointViewer(points);
  const automatic = passed.filter((point) => point.arity_asked === "auto");
  show(automatic[Math.floor(automatic.length / 2)] ?? passed[0]);
  table(points);
}

function showSetting() {
  const setting = [
    `Payload: ${test.payload_description}`,
    `carrier: ${test.carrier}${test.modem ? ", through the modem" : ""}`,
    test.simulated_snr_db !== undefined && `simulated SNR: ${test.simulated_snr_db} dB`,
    test.symbol_rate && `${test.symbol_rate.toLocaleString("en")} samples a second${test.virtual_time ? ", in virtual time" : ""}`,
    test.num_streams > 1 && `${test.num_streams} streams`,
    test.target_bitrate > 0 && `paced to ${rate(test.target_bitrate)}`,
    test.target_message_rate > 0 && `paced to ${threeDigits(test.target_message_rate)} messages a second`,
  ];
  const server = results.start.connecting_to;
  const title = `dhuff perf: ${server ? `${server.host}, port ${server.port}` : `a sweep of ${results.points.length} tests`}`;
  document.title = title;
  document.getElementById("title").textContent = title;
  document.getElementById("setting").textContent = setting.filter(Boolean).join(" · ");
  document.getElementById("origin").textContent =
    [results.start.version, results.start.system_info, results.start.timestamp.time].join(" · ");
}

showSetting();
if (results.points) {
  showSweep();
} else {
  showOneTest();
}

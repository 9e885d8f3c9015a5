// Lays out the page of one measured channel.

const setting = results.setting;
const GRID = { left: 64, right: 24, top: 16, bottom: 46 };

// More levels than this would merge in a picture, so it shows only the middle ones.
const MOST_LEVELS_SHOWN = 20;

function hertz(value) {
  return value >= 1e6 ? `${threeDigits(value / 1e6)} MHz` : value >= 1000 ? `${threeDigits(value / 1000)} kHz` : `${threeDigits(value)} Hz`;
}

function span({ low_hz: low, high_hz: high }) {
  return `${hertz(low)} to ${hertz(high)}`;
}

function showFigures() {
  const [echo] = results.echoes;
  const offset = results.clock_offset_ppm;
  figure("Payload", setting ? rate(setting.payload_bits_per_second) : "none",
    `of a capacity of ${rate(Math.max(1, results.capacity_bits_per_second))}`);
  figure("Band", span(results.band), "within 3 dB");
  figure("SNR", `${results.snr_db.toFixed(1)} dB`, "on average");
  figure("Clock offset", offset === undefined ? "unknown" : `${offset > 0 ? "+" : ""}${offset.toFixed(1)} ppm`, `at ${hertz(results.sample_rate)}`);
  figure("Echoes", echo ? `${echo.level_db.toFixed(1)} dB` : "none", echo ? `the strongest, at ${threeDigits(echo.delay_ms)} ms` : "above −30 dB");
  figure("Clipping", results.clipped_share > 0 ? `${(100 * results.clipped_share).toFixed(1)}%` : "none", results.clipped_share > 0 ? "of the samples" : "at the test's level");
}

function overFrequency(key, name, colour, least) {
  const curve = line(name, colour, results.spectrum.map((part) => [part.hz, part[key] ?? null]), { lineStyle: { width: 1.5 } });
  if (setting) {
    curve.markArea = {
      silent: true, itemStyle: { color: "rgba(100, 110, 125, 0.10)" },
      data: [[{ xAxis: setting.band.low_hz }, { xAxis: setting.band.high_hz }]],
    };
  }
  const max = Math.min(results.sample_rate / 2, 1.25 * results.usable_band.high_hz || Infinity);
  return chart(axis("frequency", 28, { min: 0, max, axisLabel: { formatter: hertz, showMaxLabel: false } }),
    axis(name, 40, { min: least }), [curve], { grid: GRID });
}

function overTime({ first_sample: first, taps }) {
  const points = taps.map((tap, i) => [(1000 * (first + i)) / results.sample_rate, tap]);
  const axisLabel = { formatter: threeDigits, showMinLabel: false, showMaxLabel: false };
  return chart(axis("ms after the strongest path", 28, { min: "dataMin", max: "dataMax", axisLabel }),
    axis("share of the peak", 40), [line("response", BLUE, points, { lineStyle: { width: 1.2 } })], { grid: GRID });
}

function levelAxis(name, gap) {
  const reach = setting.arity > MOST_LEVELS_SHOWN ? MOST_LEVELS_SHOWN / setting.arity : 1.25;
  return axis(name, gap, { min: -reach, max: reach, splitLine: { show: false }, axisLabel: { showMinLabel: false, showMaxLabel: false } });
}

// Traces are dealt to many faint series, since ink only builds up from one series to the next.
function eyeDiagram(traces, colour) {
  const series = Array.from({ length: 40 }, () => line("", colour, [], { silent: true, lineStyle: { width: 0.5, opacity: 0.3 } }));
  traces.slice(0, 1200).forEach((trace, i) => series[i % series.length].data.push(
    ...trace.map((value, point) => [point / (trace.length - 1) - 0.5, value / 1000]), [0.5, null]));
  return chart(axis("symbols", 28, { min: -0.5, max: 0.5, interval: 0.25, splitLine: { show: false } }),
    levelAxis("level", 40), series, { grid: GRID, tooltip: { show: false } });
}

function dots(xAxis, yAxis, data, colour, grid) {
  return chart(xAxis, yAxis, [{ type: "scatter", color: colour, data, symbolSize: 2.5, silent: true, progressive: 0 }],
    { grid, tooltip: { show: false } });
}

function digitOf(trace) {
  return trace[(trace.length - 1) / 2] / 1000;
}

function constellation(traces, colour) {
  const points = traces.flatMap((trace, i) => (i % 2 ? [[digitOf(traces[i - 1]), digitOf(trace)]] : []));
  return dots(levelAxis("in phase", 28), levelAxis("quadrature", 40), points, colour, { left: "center", top: 16, width: 368, height: 368 });
}

function digitsInTurn(traces, colour) {
  return dots(axis("digit", 28, { max: traces.length, axisLabel: { showMaxLabel: false }, splitLine: { show: false } }), levelAxis("level", 40),
    traces.map((trace, i) => [i, digitOf(trace)]), colour, GRID);
}

function showEye({ before, after }) {
  const levels = setting.arity > MOST_LEVELS_SHOWN ? `The middle ones of ${setting.arity} levels` : `${setting.arity} levels`;
  const pair = (title, draw, words) => {
    card(`${title} before equalising`, "tall")(words, draw(before, ORANGE));
    card(`${title} after equalising`, "tall")(`${levels}, at an SNR of ${setting.snr_db.toFixed(1)} dB, with ${setting.margin_db.toFixed(1)} dB to spare.`, draw(after, BLUE));
  };
  const how = "The modem at this setting, through the measured response and noise.";
  if (setting.centre_hz > 0) {
    pair("Constellation", constellation, how);
  } else {
    pair("Eye diagram", eyeDiagram, how);
    pair("Digits", digitsInTurn, "The value in the middle of the eye, for one digit after another.");
  }
}

document.getElementById("setting").textContent = setting ? `dhuff encode ${results.options.join(" ")} -o out.wav FILE` : "";
results.warnings.forEach((warning) => add(document.querySelector("header"), "p", `Warning: ${warning}.`));
showFigures();
const shaded = setting ? " The modem would use the shaded band." : "";
card("Response", "third")(`What the channel does to each frequency.${shaded}`,
  overFrequency("gain_db", "gain, dB", BLUE, 10 * Math.floor(results.gain_db / 10) - 40));
card("SNR", "third")("Of the test signal, which is white. Distortion counts as noise.", overFrequency("snr_db", "SNR, dB", ORANGE, 0));
card("Impulse response", "third")("What the channel makes of a single sample.", overTime(results.impulse_response));
if (results.eye) {
  showEye(results.eye);
}

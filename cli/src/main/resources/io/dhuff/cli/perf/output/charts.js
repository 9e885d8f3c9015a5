// Each function turns results into the options of one ECharts chart. They see only numbers.

function errorRate(value) {
  return value < 1e-99 ? "0" : value.toExponential(2);
}

function largest(values) {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

// Arities are ordered, so their colours are too. Neighbours differ in lightness as well as hue.
function arityColour(arities, arity) {
  const place = arities.indexOf(arity);
  const hue = Math.round(265 - (265 * place) / Math.max(1, arities.length - 1));
  return `hsl(${hue}, 72%, ${place % 2 ? 30 : 44}%)`;
}

function fixedArities(points) {
  return [...new Set(points.map((point) => point.arity_asked))].filter((arity) => arity !== "auto").sort((a, b) => a - b);
}

function snrAxis(snrs) {
  return axis("peak SNR, dB", 28, { min: snrs[0], max: snrs[snrs.length - 1], splitNumber: 10,
    axisLabel: { formatter: threeDigits } });
}

// The true capacity, and that of hard decisions. `place` makes a point of the chart from a test and its bits a sample.
function capacities(points, place) {
  const limit = (name, field, type) => line(name, GREY, points.map((point) => place(point, point[field])), { lineStyle: { type }, symbol: "none" });
  return [limit("capacity", "peak_limited_capacity", "dashed"), limit("hard", "capacity", "dotted")];
}

function goodputBySnr(points, theory, modem) {
  const arities = fixedArities(points);
  const asked = (arity) => points.filter((point) => point.arity_asked === arity);
  // A modem changes its symbol rate too, so its tests compare only in bits a second.
  const unit = rateUnit(largest(points.map((point) => point.bits_per_second ?? 0)));
  const height = (point) => (point.error ? null : modem ? point.bits_per_second / unit.size : point.bits_per_sample);
  const curve = (arity) => asked(arity).map((point) => [point.snr_db, height(point)]);
  const automatic = asked("auto").map((point) => ({
    value: [point.snr_db, height(point)], name: String(point.line?.arity ?? ""),
  }));
  // High arities end close together, so a curve is named at its end only where there is room.
  const room = largest(points.map((point) => Math.max(modem ? 0 : point.peak_limited_capacity, height(point) ?? 0))) / 26;
  const named = new Map();
  for (const arity of [...arities].reverse()) {
    const end = curve(arity).pop()[1];
    if (end !== null && [...named.values()].every((other) => Math.abs(other - end) >= room)) {
      named.set(arity, end);
    }
  }
  const series = [
    ...(modem ? [] : capacities(asked("auto"), (point, bits) => [point.snr_db, bits])),
    line("automatic", INK, automatic, {
      z: 5, showSymbol: true, symbolSize: 7, lineStyle: { width: 3 },
      label: { show: true, position: "top", offset: [-4, 0], fontWeight: "bold", color: INK, formatter: "{b}" },
      labelLayout: { hideOverlap: true },
    }),
    ...arities.map((arity) => line(`D=${arity}`, arityColour(arities, arity), curve(arity), {
      showSymbol: true, symbolSize: 4, lineStyle: { width: 1.5 }, emphasis: { focus: "series" },
      endLabel: { show: named.has(arity), formatter: "{a}", color: arityColour(arities, arity), distance: 10 },
    })),
  ];
  return chart(snrAxis(theory.snr_db), axis(modem ? `verified ${unit.name}` : "verified bits a sample", 40, { min: 0 }), series, {
    grid: { left: 64, right: 56, top: 44, bottom: 46 },
    legend: {
      type: arities.length > 20 ? "scroll" : "plain", top: 8, itemWidth: 9, itemGap: 6, padding: 0,
      textStyle: { fontSize: 11, padding: [0, 0, 0, -2] }, itemStyle: { opacity: 0 }, lineStyle: { width: 3 },
      formatter: (name) => (name === `D=${arities[0]}` ? name : name.replace("D=", "")),
    },
  });
}

function goodputByArity(points, modem) {
  const perSample = !modem && points.some((point) => point.bits_per_sample);
  const unit = rateUnit(largest(points.map((point) => point.bits_per_second ?? 0)));
  const bars = points.map((point) => ({
    value: point.error ? 0 : perSample ? point.bits_per_sample : point.bits_per_second / unit.size,
    itemStyle: { color: point.arity_asked === "auto" ? INK : BLUE },
  }));
  const names = points.map((point) => (point.arity_asked === "auto" ? `auto: ${point.line?.arity ?? "none"}` : point.arity_asked));
  const label = { show: true, position: "top", formatter: (bar) => (points[bar.dataIndex].error ? "failed" : threeDigits(bar.value)) };
  const series = [{ type: "bar", name: "goodput", data: bars, barMaxWidth: 56, label, labelLayout: { hideOverlap: true } }];
  if (points[0].capacity && !modem) {
    series.push(...capacities(points, (point, bits) => bits));
  }
  return chart(axis("arity", 28, { type: "category", data: names }), axis(perSample ? "verified bits a sample" : unit.name, 44), series);
}

// Each measurement is {snrDb, arity, rate}, with a rate above zero.
function errorsBySnr(seen, theory) {
  const least = seen.reduce((rate, measurement) => Math.min(rate, measurement.rate), 1e-4);
  const floor = 10 ** Math.floor(Math.log10(least));
  const arities = Object.keys(theory.symbol_error_rate).map(Number);
  const series = arities.flatMap((arity) => {
    const colour = arities.length === 1 ? BLUE : arityColour(arities, arity);
    const curve = theory.symbol_error_rate[arity].map((rate, i) => [theory.snr_db[i], Math.max(rate, floor / 1e3)]);
    const dots = seen.filter((one) => one.arity === arity).map((one) => [one.snrDb, one.rate]);
    return [
      line(`D=${arity}`, colour, curve, { silent: true, lineStyle: { width: 1.2 } }),
      { type: "scatter", name: `D=${arity}`, color: colour, data: dots, symbolSize: arities.length === 1 ? 12 : 6 },
    ];
  });
  const yAxis = axis("symbol error rate", 46, {
    type: "log", min: floor, max: 1, axisLabel: { formatter: (rate) => (rate === 1 ? "1" : rate.toExponential(0)) },
  });
  return chart(snrAxis(theory.snr_db), yAxis, series, {
    grid: { left: 64, right: 24, top: 16, bottom: 46 },
    tooltip: { formatter: (dot) => `${dot.seriesName} at ${dot.value[0]} dB: ${errorRate(dot.value[1])}` },
  });
}

function receivedLevels({ limit, histogram, thresholds }) {
  const total = histogram.reduce((sum, count) => sum + count, 0);
  const width = (2 * limit) / histogram.length;
  // Few levels need fewer bins, and those are less ragged.
  const merged = thresholds.length < 8 ? 4 : thresholds.length < 24 ? 2 : 1;
  const shares = [];
  for (let i = 0; i < histogram.length; i += merged) {
    const count = histogram.slice(i, i + merged).reduce((sum, one) => sum + one, 0);
    shares.push([-limit + (i + merged / 2) * width, (100 * count) / total]);
  }
  const markLine = {
    silent: true, symbol: "none", label: { show: false },
    lineStyle: { color: ORANGE, type: "dashed", width: thresholds.length > 32 ? 0.3 : 1.2 },
    precision: 6, data: thresholds.map((xAxis) => ({ xAxis })),
  };
  return chart(
    axis("amplitude, with gain and offset removed", 28, { min: -limit, max: limit, splitLine: { show: false } }),
    axis("% of samples", 44),
    [line("% of samples", BLUE, shares, { step: "middle", areaStyle: { opacity: 0.3 }, lineStyle: { width: 1 }, markLine })],
    { grid: { left: 64, right: 24, top: 16, bottom: 46 } });
}

// Each flow is {name, intervals}. The clock starts again after the omitted intervals, so those go before zero.
function goodputOverTime(flows) {
  const unit = rateUnit(largest(flows.flatMap((flow) => flow.intervals.map((interval) => interval.bits_per_second))));
  const omitted = largest(flows[0].intervals.filter((interval) => interval.omitted).map((interval) => interval.end));
  const series = flows.map((flow, i) => line(flow.name, [BLUE, ORANGE][i], flow.intervals.flatMap((interval) =>
    [interval.start, interval.end].map((time) => [time - (interval.omitted ? omitted : 0), interval.bits_per_second / unit.size])),
  { areaStyle: { opacity: flows.length > 1 ? 0 : 0.08 } }));
  if (omitted > 0) {
    series[0].markArea = {
      silent: true, itemStyle: { color: "rgba(100, 110, 125, 0.12)" }, label: { position: "insideBottom", color: GREY },
      data: [[{ name: "omitted", xAxis: -omitted }, { xAxis: 0 }]],
    };
  }
  return chart(
    axis("seconds, by the receiver's clock", 28, { min: "dataMin", max: "dataMax", axisLabel: { formatter: threeDigits, showMaxLabel: false } }),
    axis(unit.name, 44, { min: 0, boundaryGap: [0, "8%"] }), series,
    { grid: { left: 64, right: 24, top: flows.length > 1 ? 36 : 16, bottom: 46 }, legend: { show: flows.length > 1, top: 6 } });
}

// Each step to the right is one more nine, as in HdrHistogram's plots. It stops where the round trips run out.
function latencyByPercentile(latency) {
  const most = Math.log10(Math.max(10, latency.round_trips + latency.unsent));
  const nines = (percentile) => Math.min(most, -Math.log10(1 - percentile / 100));
  const percent = (x) => `${Number((100 - 100 / 10 ** x).toFixed(Math.max(0, Math.ceil(x) - 2)))}%`;
  const steep = latency.max_ms > 30 * latency.min_ms && latency.min_ms > 0;
  return chart(
    axis("percentile", 28, { min: 0, max: Math.ceil(most), interval: 1, axisLabel: { formatter: percent },
      axisPointer: { label: { formatter: ({ value }) => percent(value) } } }),
    axis("round trip, ms", 44, steep ? { type: "log" } : { min: 0, boundaryGap: [0, "8%"] }),
    [line("ms", BLUE, latency.percentiles.map(({ percentile, ms }) => [nines(percentile), ms]))],
    { grid: { left: 64, right: 32, top: 16, bottom: 46 } });
}

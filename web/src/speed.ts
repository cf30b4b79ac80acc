/**
 * Prints how much slower the module is than the command without its vector kernels. It compares
 * processor time, so a busy machine changes little. Words after the command choose rows by name.
 */

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { Core } from "../src/core.ts";

const ROUNDS = 5;
/** The work is repeated until the module takes this many seconds. */
const LONG_ENOUGH = 1;

interface Row {
  name: string;
  setup: string;
  work: string;
}

const rank = (side: number, field: string): Row => ({
  name: `The rank of a ${side}×${side} matrix over ${field}`,
  setup: `A = random_matrix(${side}, ${side}, field = ${field})`,
  work: "rank(A)",
});

const ROWS: Row[] = [
  {
    name: "A loop of 3 million steps",
    setup: "",
    work: "s = 0; for i in 0..3000000 { s = (s + i*i) % 1000003 }",
  },
  {
    name: "Refuting 11 products for GF(32)",
    setup: "import tensors",
    work: 'decompose(fieldmul(GF(32)), rank = 11, method = "search")',
  },
  rank(3000, "GF(2)"),
  rank(500, "GF(2^31-1)"),
  rank(500, "GF(2^61-1)"),
  {
    name: "The inverse of a 100×100 matrix over QQ",
    setup: "A = random_matrix(100, 100)",
    work: "inverse(A)",
  },
  {
    name: "f·(f + 1) for f = (1 + x + y + z + t)¹²",
    setup: "vars x, y, z, t; f = (1 + x + y + z + t)^12",
    work: "f * (f + 1)",
  },
  {
    name: "The same at the 20th power",
    setup: "vars x, y, z, t; f = (1 + x + y + z + t)^20",
    work: "f * (f + 1)",
  },
  {
    name: "A product in one variable, of degree 20,000 over GF(2^31-1)",
    setup: "vars x; f = (x + 3 over GF(2^31-1))^20000",
    work: "f * (f + 1)",
  },
  { name: "The square of 3^1000000", setup: "n = 3^1000000", work: "n * n" },
];

/** Gives the seconds that the work takes once, from doing it this often. */
type Timer = (repeats: number) => number;

const script = ({ setup, work }: Row) => `${setup}\nfn work() { ${work}; 0 }\n`;
const calls = (count: number) => `for repeat in 0..${count} { work() }\n`;

/** Measures the seconds that the command takes for the work, without starting and setting up. */
function inCommand(alg: string, row: Row): Timer {
  const seconds = (code: string) => {
    const timed = ["-c", 'TIMEFORMAT=%3U; time "$@"', "-", alg, "--threads", "1", "-e", code];
    const env = { ...process.env, ALG_VECTORS: "off" };
    const { status, stderr } = spawnSync("bash", timed, { encoding: "utf8", env });
    if (status !== 0) throw new Error(stderr);
    return parseFloat(stderr);
  };
  return (repeats) => (seconds(script(row) + calls(repeats)) - seconds(script(row))) / repeats;
}

/** The same in the module. A first run lets the engine optimise the hot functions. */
function inModule(module: WebAssembly.Module, row: Row): Timer {
  const core = new Core(module);
  const seconds = (code: string) => {
    const start = process.cpuUsage();
    const { failure } = core.answer({ kind: "run", name: "speed", code, form: "plain" }, ignore);
    if (failure) throw new Error(failure.message);
    return process.cpuUsage(start).user / 1e6;
  };
  const ignore = () => undefined;
  core.answer({ kind: "begin", seed: "0", limits: {}, incremental: true }, ignore);
  seconds(script(row) + calls(1));
  return (repeats) => seconds(calls(repeats)) / repeats;
}

const [alg, ...words] = process.argv.slice(2);
if (alg === undefined) throw new Error("give the path of a release build of alg");
const module = new WebAssembly.Module(readFileSync("dist/alg.wasm"));
const median = (times: number[]) => times.sort((a, b) => a - b)[times.length >> 1] ?? NaN;
const milliseconds = (seconds: number) => `${(1000 * seconds).toFixed(0)} ms`;
console.log("| Work | Command | Module | Times as long |\n|---|--:|--:|--:|");
for (const row of ROWS.filter(({ name }) => words.every((word) => name.includes(word)))) {
  const [timeCommand, timeModule] = [inCommand(alg, row), inModule(module, row)];
  const repeats = Math.ceil(LONG_ENOUGH / Math.max(timeModule(3), 0.001));
  // The two take turns, since other work on the machine changes the processor's speed.
  const rounds = Array.from(
    { length: ROUNDS },
    () => [timeCommand(repeats), timeModule(repeats)] as const,
  );
  const [native, web] = [median(rounds.map(([one]) => one)), median(rounds.map(([, one]) => one))];
  const cells = [row.name, milliseconds(native), milliseconds(web), (web / native).toFixed(1)];
  console.log(`| ${cells.join(" | ")} |`);
}

// What the coordinator sends. coordinator.proto documents the status. Counts are strings, because a
// number would round them.

export type Run = { fingerprint: string; length: number; equivalence: string; by: string; method: string };
export type Job = { term: string; start: number; end: number; slice: number; slices: number };
export type Amounts = { cycles: string; uncrossed: string };
export type Verdict = Amounts & {
  state: string;
  reason: string;
  classes: (Amounts & { class: string })[];
  methods: string[];
  evidence: { column: string; methods: string[] }[];
};
export type Problem = {
  problem: Run;
  title: string;
  words: string;
  verdict: Verdict;
  runs: string[];
  state: string;
  share: number;
  seconds_left: number | null;
};
export type RunStatus = {
  run: Run;
  jobs: number;
  done: number;
  share: number;
  state: string;
  needs: string;
  conflicts: { job: Job; settled: boolean; votes: (Amounts & { name: string })[] }[];
  conflict_count: number;
  troubled: { job: Job; lost_workers: number }[];
};
export type Worker = {
  name: string;
  process: string;
  version: string;
  kernel: string;
  threads: number;
  memory: number;
  leases: number;
  done: number;
  jobs_per_second: number;
  silent_seconds: number;
};
export type Status = {
  complete: boolean;
  finished: boolean;
  problems: Problem[];
  runs: RunStatus[];
  workers: Worker[];
  events: { date: string; kind: string; text: string }[];
  share: number;
  seconds_left: number | null;
  jobs_per_second: number;
  replicas: number;
  waiting_for_worker: boolean;
  distrusted: string[];
};
/** The jobs that share a term, a start and an end. */
export type Patch = [term: string, start: number, end: number, done: number, jobs: number, running: boolean, conflict: boolean];
export type Detail = { map: Patch[]; weight: number; history: { seconds: number; weight: number }[] };
export type Data = {
  status: Status;
  /** The place in `status.runs` of the run that `detail` and `widths` are of. */
  shown: number;
  detail: Detail | null;
  /** For each term whose starts and ends are cells, the width of their board. */
  widths: Record<string, number>;
  has_token: boolean;
  /** The state directory, on the coordinator's machine. */
  directory: string | null;
  /** Whether the coordinator is stopping, so that this is its last word. */
  is_last: boolean;
};
/** How the page stands with the coordinator. */
export type Link = "open" | "lost" | "refused";

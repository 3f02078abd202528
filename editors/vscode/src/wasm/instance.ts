import { type Job, LANES, type Message, type Report, type StartThread, type Step, type Thread } from "./steps";

export interface Host {
  module: WebAssembly.Module;
  startThread: StartThread;
  /** Lets a text ask for a panic or for endless work, in tests. */
  allowsFaults?: boolean;
}

export interface Listener {
  /** `finished` is the job that this step has run, if any. */
  onStep(instance: Instance, messages: Message[], finished: Run | undefined): void;
  onPanic(instance: Instance, reason: string): void;
}

export interface Run extends Job {
  since: number;
}

/** No timer fires during a job. So a search waits for one that is this near, which may publish the conflicts. */
const NEAR_MS = 5;

/** One worker with a whole server in it. */
export class Instance {
  private readonly thread: Thread;
  private unreported = 0;
  private jobs: Job[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isTimerNear = false;
  private isEnded = false;
  running: Run | undefined;

  constructor(
    { module, startThread, allowsFaults = false }: Host,
    private readonly listener: Listener,
  ) {
    this.thread = startThread(
      (report) => this.read(JSON.parse(report) as Report),
      (panic) => this.read({ panic }),
    );
    this.post({ type: "start", module, allowsFaults });
  }

  receive(message: Message, origin: number): void {
    this.post({ type: "receive", message: JSON.stringify(message), origin });
  }

  /** The most urgent job that may start now. None does while the worker has messages to read. */
  nextJob(isAllowed: (job: Job) => boolean): Job | undefined {
    if (this.unreported > 0) return undefined;
    const jobs = LANES.flatMap((lane) => this.jobs.filter((job) => job.lane === lane));
    return jobs.find((job) => isAllowed(job) && !(job.lane === "examples" && this.isTimerNear));
  }

  /** With a `panic`, the job is not run but fails so. */
  work(job: Job, panic: string | undefined): void {
    this.running = { ...job, since: performance.now() };
    this.post({ type: "work", job: job.id, panic });
  }

  end(): void {
    this.isEnded = true;
    clearTimeout(this.timer);
    this.thread.terminate();
  }

  private post(step: Step): void {
    if (this.isEnded) return;
    this.unreported++;
    this.thread.postMessage(step);
  }

  private read(report: Report): void {
    if (this.isEnded) return;
    if ("panic" in report) {
      this.listener.onPanic(this, report.panic);
      return;
    }
    const finished = this.running;
    this.running = undefined;
    this.unreported--;
    this.jobs = report.jobs;
    this.isTimerNear = report.wakeIn !== null && report.wakeIn < NEAR_MS;
    clearTimeout(this.timer);
    if (report.wakeIn !== null) this.timer = setTimeout(() => this.post({ type: "wake" }), Math.ceil(report.wakeIn));
    this.listener.onStep(this, report.messages, finished);
  }
}

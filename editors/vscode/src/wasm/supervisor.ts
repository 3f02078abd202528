// The WebAssembly server, as its client sees it.
//
// A job in a worker runs to its end, and nothing but ending the worker stops it. So there are two
// workers, and both are told everything. The active one does all jobs, and speaks to the client.
// The spare one does only jobs that are known to be quick, and is heard while the active one is busy. When a long job is
// overtaken by an edit, or panics, its worker is ended, the spare takes over, and a new spare starts.

import { History } from "./history";
import { type Host, Instance, type Listener, type Run } from "./instance";
import type { Job, Message } from "./steps";

/** How long a job may run before the spare's answers are used. */
const BUSY_MS = 15;
/** How long a job may hold up an edit. A shorter wait would cost more, in lost results, than it saves. */
const OVERTAKEN_MS = 200;
/** So many failures in a row outside any job mean that the module cannot run here. */
const MOST_FAILURES = 4;

const PUBLISH = "textDocument/publishDiagnostics";
const CONTENT_MODIFIED = { code: -32801, message: "Content modified" };

export interface Client {
  send(message: Message): void;
  log(line: string): void;
  /** The server has given up. */
  fail(reason: string): void;
}

interface Unanswered {
  message: Message;
  origin: number;
  /** The workers that have it. */
  askedOf: Instance[];
  sparesAnswer?: Message;
}

export class Supervisor implements Listener {
  private readonly history = new History();
  private readonly requests = new Map<Message["id"], Unanswered>();
  /** The jobs that have panicked, and would again. */
  private readonly panics = new Map<string, string>();
  /** The origins of checks whose conflicts were found quickly. The spare can afford to find them too. */
  private readonly quickChecks = new Set<number>();
  /** The spare's last notification of each kind about each document. */
  private readonly unheard = new Map<string, Message>();
  /** The version of each document whose diagnostics the client has. */
  private readonly published = new Map<string, number | undefined>();
  private active: Instance;
  private spare: Instance;
  private lastOrigin = 0;
  private lastChange = 0;
  private failures = 0;
  private isBusy = false;
  private isEnded = false;
  private busyTimer: ReturnType<typeof setTimeout> | undefined;
  private overtakenTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly host: Host,
    private readonly client: Client,
  ) {
    this.active = this.start();
    this.spare = this.start();
  }

  /** Takes a message from the client. */
  receive(original: Message): void {
    // The workers' own requests have been answered already.
    if (this.isEnded || original.method === undefined) return;
    const message = original.method === "initialize" ? withPlainCapabilities(original) : original;
    const origin = ++this.lastOrigin;
    let isChange;
    try {
      isChange = this.history.record(message, origin);
    } catch {
      this.client.log(`A malformed ${original.method} was ignored.`);
      return;
    }
    const askedOf = [this.active, this.spare];
    if (message.id !== undefined) this.requests.set(message.id, { message, origin, askedOf });
    if (isChange) this.lastChange = origin;
    const { running } = this.active;
    if (running && running.lane !== "quick" && (isChange || this.cancels(message, running))) {
      this.overtakenTimer ??= setTimeout(() => this.replace(this.active), OVERTAKEN_MS);
    }
    for (const instance of askedOf) instance.receive(message, origin);
  }

  end(): void {
    this.isEnded = true;
    this.forgetJob();
    this.active.end();
    this.spare.end();
  }

  onStep(instance: Instance, messages: Message[], finished: Run | undefined): void {
    if (finished && instance === this.active) {
      this.forgetJob();
      this.failures = 0;
      if (finished.lane === "conflicts" && performance.now() - finished.since < OVERTAKEN_MS) {
        for (const origin of this.quickChecks) if (!this.history.isChecking(origin)) this.quickChecks.delete(origin);
        this.quickChecks.add(finished.origin);
      }
    }
    for (const message of messages) this.hear(instance, message);
    this.schedule();
  }

  onPanic(instance: Instance, reason: string): void {
    this.client.log(`A worker of the grammar server has failed: ${reason}`);
    if (instance.running) {
      this.panics.set(keyOf(instance.running), reason);
    } else if (++this.failures >= MOST_FAILURES) {
      this.end();
      this.client.fail(reason);
      return;
    }
    this.replace(instance);
  }

  private start(): Instance {
    const instance = new Instance(this.host, this);
    this.history.replay((message, origin) => instance.receive(message, origin));
    return instance;
  }

  private cancels({ method, params }: Message, job: Job): boolean {
    const id = (params as Pick<Message, "id"> | undefined)?.id;
    return method === "$/cancelRequest" && this.requests.get(id)?.origin === job.origin;
  }

  private schedule(): void {
    if (this.isEnded) return;
    const job = this.active.nextJob(() => true);
    if (job) {
      this.active.work(job, this.panics.get(keyOf(job)));
      this.busyTimer = setTimeout(() => this.turnToSpare(), BUSY_MS);
    }
    // With the conflicts, the spare has more to say in a hover, and shows the same warnings if it takes over.
    const catchesUp = ({ lane, origin }: Job) => lane === "conflicts" && this.quickChecks.has(origin);
    const quick = this.spare.nextJob((it) => it.lane === "quick" || catchesUp(it));
    if (quick) this.spare.work(quick, this.panics.get(keyOf(quick)));
  }

  private turnToSpare(): void {
    this.isBusy = true;
    this.useSparesAnswers();
  }

  private useSparesAnswers(): void {
    for (const { sparesAnswer } of [...this.requests.values()]) if (sparesAnswer) this.answer(sparesAnswer);
  }

  private forgetJob(): void {
    clearTimeout(this.busyTimer);
    clearTimeout(this.overtakenTimer);
    this.overtakenTimer = undefined;
    this.isBusy = false;
  }

  private hear(instance: Instance, message: Message): void {
    const isActive = instance === this.active;
    if (message.method === undefined) {
      const request = this.requests.get(message.id);
      if (!request?.askedOf.includes(instance)) return;
      if (isActive || this.isBusy) this.answer(message);
      else request.sparesAnswer = message;
    } else if (message.id !== undefined) {
      // It asks the client to refresh something, and needs no more than a nod.
      instance.receive({ jsonrpc: "2.0", id: message.id, result: null }, 0);
      if (isActive) this.client.send(message);
    } else if (isActive) {
      this.notify(message);
    } else if (this.isBusy && this.active.running?.lane === "conflicts") {
      // Syntax errors do not wait for a large automaton.
      this.passOn(message);
    } else if (subjectOf(message).uri !== undefined) {
      this.unheard.set(`${message.method} ${subjectOf(message).uri}`, message);
    }
  }

  private answer(response: Message): void {
    const { id } = response;
    const askedOf = this.requests.get(id)?.askedOf ?? [];
    this.requests.delete(id);
    // The other worker may still have it among its jobs.
    for (const instance of askedOf) instance.receive({ jsonrpc: "2.0", method: "$/cancelRequest", params: { id } }, 0);
    this.client.send(response);
  }

  private notify(message: Message): void {
    const { uri, version } = subjectOf(message);
    if (uri !== undefined && message.method === PUBLISH) this.published.set(uri, version);
    this.client.send(message);
  }

  /** Sends a notification of the spare's, unless it is out of date or the client knows better. */
  private passOn(message: Message): void {
    const { uri, version } = subjectOf(message);
    if (uri === undefined || version !== this.history.versionOf(uri)) return;
    if (message.method !== PUBLISH || this.published.get(uri) !== version) this.notify(message);
  }

  private replace(instance: Instance): void {
    instance.end();
    const unheard = [...this.unheard.values()];
    const wasActive = instance === this.active;
    this.unheard.clear();
    if (wasActive) this.active = this.spare;
    this.spare = this.start();
    if (wasActive) this.takeOver(unheard);
    this.schedule();
  }

  /** Lets the new active worker say and do what the old one had not come to. */
  private takeOver(unheard: Message[]): void {
    this.forgetJob();
    for (const message of unheard) this.passOn(message);
    this.useSparesAnswers();
    for (const [id, request] of [...this.requests]) {
      if (request.askedOf.includes(this.active)) continue;
      request.askedOf = [this.active];
      if (request.origin < this.lastChange) this.answer({ jsonrpc: "2.0", id, error: CONTENT_MODIFIED });
      else this.active.receive(request.message, request.origin);
    }
  }
}

function keyOf({ lane, origin }: Job): string {
  return `${lane} ${origin}`;
}

function subjectOf({ params }: Message): { uri?: string; version?: number } {
  return params ?? {};
}

/** Settings are pushed and positions are in UTF-16, so that the history is whole. A busy worker cannot tell its progress. */
function withPlainCapabilities(message: Message): Message {
  const params = message.params as { capabilities?: { workspace?: object } } | undefined;
  const workspace = { ...params?.capabilities?.workspace, configuration: false, didChangeConfiguration: {} };
  return {
    ...message,
    params: { ...params, capabilities: { ...params?.capabilities, workspace, general: {}, window: {} } },
  };
}

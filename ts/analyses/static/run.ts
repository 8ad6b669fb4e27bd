import type { Context } from '../../kernel/backend.js';
import type { Vector } from '../../kernel/vector.js';
import type { ResultData } from '../../mesh/result.js';
import type { Progress, Stats } from '../../model/summary.js';
import { fadeReleasedForces, type CommittedStep } from '../../fem/commit.js';
import type { Definition } from '../../fem/definition.js';
import { solveDirectly } from '../../fem/direct.js';
import { Newton } from '../../fem/newton/newton.js';
import { Recorder } from '../../fem/recording/recorder.js';
import { Structure } from '../../fem/structure.js';
import { explain, type Trouble } from '../../fem/trouble.js';
import { march, type Attempt, type Stop } from '../../latin/ladder.js';
import { relay } from '../../latin/relay.js';
import { LatinSolver } from './latin-solver.js';
import { Momentum } from './momentum.js';
import { EarlierRun } from './restart.js';
import { latinSettings, newtonSettings } from './settings.js';

/** One static analysis, from the unloaded state to the last instant or to a failure. */
class StaticRun {
  private readonly structure: Structure;
  private readonly recorder: Recorder;
  private readonly momentum: Momentum;
  private readonly earlier?: EarlierRun;
  private readonly counts = { iterations: 0, windows: 0, newtonSteps: 0 };
  private newton?: Newton;

  constructor(
    private readonly context: Context,
    private readonly definition: Definition,
    start?: ResultData,
  ) {
    this.structure = new Structure(context.abi, definition);
    this.recorder = new Recorder(this.structure);
    this.momentum = new Momentum(this.structure);
    this.earlier = start && new EarlierRun(this.structure, start);
  }

  *run(): Generator<Progress, ResultData> {
    const { structure, recorder, counts } = this;
    const { model, mesh } = this.definition;
    const { method, window, modes } = model.solver;
    const direct = method === 'auto' && structure.linear && window === 'auto' && modes === 'auto';
    const stop = direct ? yield* this.solveDirectly() : yield* this.march();
    const { factorizations, solves } = structure.system;
    const stats: Stats = {
      backend: this.context.backend,
      method: direct ? 'direct' : counts.windows > 0 || method === 'latin' ? 'latin' : 'newton',
      unknowns: structure.size,
      ...counts,
      factorizations,
      solves,
      modes: 0,
      seconds: 0,
    };
    const { time, probes, fields, restart } = recorder;
    const checks = recorder.checks();
    const failure = stop && { failure: explain(structure, stop.trouble, stop.time) };
    const status = stop ? 'not-converged' : 'converged';
    return {
      version: 1,
      status,
      time,
      probes,
      warnings: structure.warnings,
      stats,
      checks,
      ...failure,
      title: model.title,
      mesh,
      fields,
      restart,
    };
  }

  private readonly accept = (step: CommittedStep): void => {
    this.momentum.remember(step.span);
    this.recorder.accept(step);
    fadeReleasedForces(this.structure, step);
  };

  private progress(
    method: Progress['method'],
    window: [number, number],
    iteration: number,
    indicator: number,
  ): Progress {
    const fraction = (this.recorder.time.length - 1) / (this.structure.timeline.requested.length - 1);
    return { method, fraction, window, iteration, indicator };
  }

  private *solveDirectly(): Generator<Progress, undefined> {
    let start = 0;
    for (const _ of solveDirectly(this.structure, this.accept)) {
      yield this.progress('direct', [start, this.structure.time], 1, 0);
      start = this.structure.time;
    }
  }

  private *march(): Generator<Progress, Stop<Trouble> | undefined> {
    const { structure, earlier } = this;
    const { timeline } = structure;
    const { instants } = timeline;
    const { method, window, modes } = this.definition.model.solver;
    // On a thin part that bends LATIN is slow at best, so auto does not spend time on finding that out.
    const incremental =
      method === 'newton' || (method === 'auto' && window === 'auto' && modes === 'auto' && structure.flexible);
    const settings = incremental
      ? undefined
      : latinSettings(structure, this.context.memoryLimit, earlier !== undefined);
    const latin = settings && new LatinSolver(structure, settings, this.momentum, earlier);
    const turns = (index: number): boolean =>
      timeline.continuation(instants.slice(index - 1, index + 1), instants.slice(index, index + 2)) === 0;
    return yield* march<Progress, Trouble>(instants, settings?.longest ?? 1, {
      window: latin && ((times) => this.solveWindow(latin, times)),
      step: method === 'latin' ? undefined : (end) => this.solveStep(end),
      breaksAt: (index) => timeline.changesStage(instants[index]) || (window === 'auto' && turns(index)),
    });
  }

  private *solveWindow(latin: LatinSolver, times: number[]): Attempt<Progress, Trouble> {
    const trouble = yield* relay(latin.solve(times, this.accept), ({ iteration, indicator, guessing }) => {
      if (!guessing) this.counts.iterations++;
      return this.progress('latin', [times[0], times[times.length - 1]], iteration, indicator);
    });
    if (!trouble) this.counts.windows++;
    return trouble;
  }

  private *solveStep(end: number): Attempt<Progress, Trouble> {
    const { structure, earlier, momentum } = this;
    const times: [number, number] = [structure.time, end];
    this.newton ??= new Newton(structure, newtonSettings(structure));
    const guess = (increment: Vector): unknown =>
      earlier?.covers(times) ? increment.write(earlier.increments(times)) : momentum.extrapolate(times, increment);
    const before = this.counts.iterations;
    const trouble = yield* relay(this.newton.solve(end, guess, this.accept), (error) =>
      this.progress('newton', times, ++this.counts.iterations - before, error),
    );
    if (!trouble) this.counts.newtonSteps++;
    return trouble;
  }
}

/** Yields after each iteration. `stats.seconds` is left for the caller, who knows when the clock started. */
export function runStatic(
  context: Context,
  definition: Definition,
  start?: ResultData,
): Generator<Progress, ResultData> {
  return new StaticRun(context, definition, start).run();
}

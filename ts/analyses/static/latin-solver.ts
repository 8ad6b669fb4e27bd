import { Conversion } from '../../kernel/abi.generated.js';
import { Scope, type Vector } from '../../kernel/vector.js';
import type { CommittedStep } from '../../fem/commit.js';
import type { Structure } from '../../fem/structure.js';
import type { Trouble } from '../../fem/trouble.js';
import { iterate, type Iteration, type IterationSettings } from '../../latin/driver.js';
import { Directions } from './directions.js';
import type { Momentum } from './momentum.js';
import type { EarlierRun } from './restart.js';
import { Window, type WindowPlan } from './window.js';
import { Workspace } from './workspace.js';

const T = ((globalThis as Record<string, unknown>).TUNE ?? {}) as Record<string, number>;

export interface LatinSettings extends IterationSettings {
  /** The most steps in a window. */
  longest: number;
  pairs?: number;
}

/** An iteration, and whether it only served a first guess. */
export interface LatinTick extends Iteration {
  guessing: boolean;
}

/** One step of a coarse solution: its motion, and its stresses and contact forces, in the order of the stores. */
interface CoarseStep {
  times: [number, number];
  values: Vector[];
}

const GUESS_TOLERANCE = T.gtol ?? 3e-2;

/** Solves windows of steps by LATIN, each from the best first guess at hand. */
export class LatinSolver {
  private readonly workspace: Workspace;
  private readonly directions: Directions;
  private largestSize = 0;

  constructor(
    private readonly structure: Structure,
    private readonly settings: LatinSettings,
    private readonly momentum: Momentum,
    private readonly earlier?: EarlierRun,
  ) {
    this.workspace = new Workspace(structure, settings.longest, settings.depth);
    this.directions = new Directions(structure);
  }

  *solve(times: number[], accept: (step: CommittedStep) => void): Generator<LatinTick, Trouble | undefined> {
    const scope = new Scope(this.structure.abi);
    const continues = this.momentum.factors(times).every((factor) => factor > 0);
    const restarts = this.earlier?.covers(times);
    const short = times.length <= 2 || (continues && times.length <= (T.short ?? 8) + 1);
    const coarse = restarts || short ? undefined : yield* this.solveCoarsely(times, scope);
    const refreshes = restarts
      ? [1]
      : short && !continues
        ? [T.c1 ?? 3, T.c2 ?? 12]
        : short
          ? [T.s1 ?? 1, T.s2 ?? 8]
          : [T.l0 ?? 1, T.l1 ?? 10, T.l2 ?? 30];
    const window = this.open(times, refreshes, this.settings.pairs);
    try {
      if (restarts) this.startFromEarlierRun(window);
      else if (coarse) this.startFromCoarseSteps(window, coarse);
      else this.startFromMomentum(window);
      scope.release();
      if (!(yield* this.iterate(window, this.settings, false))) return window.trouble();
      this.largestSize = Math.max(this.largestSize, window.size / window.span.count);
      window.commit(accept);
      return undefined;
    } finally {
      window.span.release();
    }
  }

  private open(times: readonly number[], refreshes: number[], pairs?: number): Window {
    const last = refreshes[refreshes.length - 1];
    const plan: WindowPlan = {
      pairs,
      refreshAt: (iteration) =>
        refreshes.includes(iteration) || (this.structure.flexible && iteration % (T.every ?? 1e9) === 0) ||
        (iteration > last + 10 && !pairs && Number.isInteger(Math.log2(iteration / (T.late ?? 30)))),
      leastSize: Math.max(1e-6 * this.largestSize, 1e-300),
    };
    return new Window(this.structure, this.workspace, this.directions, times, plan);
  }

  private *iterate(window: Window, settings: IterationSettings, guessing: boolean): Generator<LatinTick, boolean> {
    if (this.directions.singular !== undefined) return false;
    const iterations = iterate(this.structure.abi, window, settings);
    for (let next = iterations.next(); ; next = iterations.next()) {
      if (next.done) {
        if (T.log)
          console.error(
            guessing ? '  guess' : 'window',
            window.span.times[0].toFixed(3),
            window.span.count,
            next.value,
          );
        return next.value.converged;
      }
      if (T.log > 1) console.error('    ', next.value.iteration, next.value.indicator.toExponential(1));
      yield { ...next.value, guessing };
    }
  }

  /** Completes a first guess whose increments are set. `fill` gives it stresses and contact forces. */
  private start(window: Window, fill: () => void): void {
    if (!this.directions.ready(window.span)) this.directions.choose(window.span, false);
    if (this.directions.singular !== undefined) return;
    window.imposeSupports();
    window.closeGaps();
    fill();
    window.convert(Conversion.fromForces);
  }

  private startFromMomentum(window: Window): void {
    const { times, increments } = window.span;
    this.momentum.extrapolate(times, increments);
    if (!this.momentum.factors(times)[0]) this.structure.system.owner = undefined;
    this.start(window, () => window.convert(Conversion.hold));
  }

  private startFromEarlierRun(window: Window): void {
    const { times, increments } = window.span;
    increments.write(this.earlier!.increments(times));
    this.start(window, () => {
      window.convert(Conversion.integrate, true);
      for (const [index, tool] of this.structure.tools.entries())
        window.valuesOf(this.workspace.tools[index]).write(this.earlier!.contactForces(tool, times));
    });
  }

  private startFromCoarseSteps(window: Window, coarse: CoarseStep[]): void {
    const { times, scope } = window.span;
    const [increments, ...forces] = this.workspace.stores.map((store) =>
      scope.columns(window.valuesOf(store), store.stepSize),
    );
    const sources = times
      .slice(1)
      .map((end) => coarse.find((step) => end <= step.times[1]) ?? coarse[coarse.length - 1]);
    for (const [
      step,
      {
        times: [from, to],
        values,
      },
    ] of sources.entries()) {
      increments[step].assign(values[0], (times[step + 1] - times[step]) / (to - from));
    }
    this.start(window, () =>
      forces.forEach((columns, store) =>
        columns.forEach((column, step) => column.assign(sources[step].values[store + 1])),
      ),
    );
  }

  /** Solves the window loosely in fewer, longer steps, one at a time, and then returns the structure to its start. */
  private *solveCoarsely(times: number[], scope: Scope): Generator<LatinTick, CoarseStep[] | undefined> {
    const { structure, momentum } = this;
    const state = [...structure.state, momentum.increment];
    const saved = { values: state.map((vector) => scope.copy(vector)), times: momentum.times };
    const settings = { ...this.settings, tolerance: GUESS_TOLERANCE, maxIterations: 60, patience: 20 };
    const steps: CoarseStep[] = [];
    for (let first = 0, most = T.ratio ?? 5; first + 1 < times.length && most >= 1;) {
      let last = first + 1;
      const joins = (index: number): boolean =>
        structure.timeline.continuation(times.slice(index - 1, index + 1), times.slice(index, index + 2)) > 0;
      while (
        last + 1 < times.length &&
        last - first < most &&
        joins(last) &&
        structure.tools.every((tool) => tool.travel(times[first], times[last + 1]) <= (T.reach ?? 2) * tool.faceSize)
      )
        last++;
      const window = this.open([times[first], times[last]], [T.g1 ?? 8]);
      this.startFromMomentum(window);
      if (yield* this.iterate(window, settings, true)) {
        window.convert(Conversion.toForces);
        steps.push({
          times: [times[first], times[last]],
          values: this.workspace.stores.map((store) => scope.copy(window.valuesOf(store))),
        });
        window.convert(Conversion.fromForces);
        window.commit(({ span }) => momentum.remember(span));
        first = last;
      } else {
        most = Math.floor((last - first) / 2);
      }
      window.span.release();
    }
    state.forEach((vector, index) => vector.assign(saved.values[index]));
    [structure.time, momentum.times] = [times[0], saved.times];
    return steps.at(-1)?.times[1] === times.at(-1) ? steps : undefined;
  }
}

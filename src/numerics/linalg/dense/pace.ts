/** About half a millisecond of arithmetic. */
const FLOPS_PER_PAUSE = 500_000;

/** For steps that all cost the same. */
export function stepsPerPause(flops: number): number {
  return Math.ceil(FLOPS_PER_PAUSE / flops);
}

/** Counts a task's floating-point operations, and says when it is time to yield. */
export class Pace {
  private flops = 0;

  isDueAfter(flops: number): boolean {
    this.flops += flops;
    if (this.flops < FLOPS_PER_PAUSE) return false;
    this.flops = 0;
    return true;
  }
}

import { Component, type ReactNode } from "react";
import { messageOf } from "../../numerics/errors.ts";

interface BoundaryProps {
  readonly children: ReactNode;
  /** When this changes, it tries again. */
  readonly retryOn?: unknown;
}

/** Keeps a part that fails from taking the page with it. */
export class Boundary extends Component<BoundaryProps, { fault?: string; retryOn?: unknown }> {
  override state: { fault?: string; retryOn?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  static getDerivedStateFromProps({ retryOn }: BoundaryProps, state: { retryOn?: unknown }): object | null {
    return retryOn === state.retryOn ? null : { fault: undefined, retryOn };
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <p className="message" role="alert">
        This part of the page failed: {this.state.fault}
      </p>
    );
  }
}

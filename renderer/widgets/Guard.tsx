import { Component, type ReactNode } from 'react';
import { messageOf } from '../../app/errors';

/** Keeps a view that fails to draw from taking the window with it. */
export class Guard extends Component<{ children: ReactNode }, { error?: string }> {
  override state: { error?: string } = {};

  static getDerivedStateFromError(error: unknown): { error: string } {
    return { error: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.error === undefined) return this.props.children;
    return (
      <p className="empty" role="alert">
        This view could not be drawn: {this.state.error}{' '}
        <button type="button" className="link" onClick={() => this.setState({ error: undefined })}>
          Retry
        </button>
      </p>
    );
  }
}

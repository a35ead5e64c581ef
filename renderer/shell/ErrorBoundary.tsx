import { Component, type ReactNode } from 'react';
import { problemOf } from '../../server-core/api/failure';
import type { Message } from '../../server-core/api/message';
import { Button } from '../components/Button';
import { Problem } from '../components/Problem';
import { Page } from '../components/layout';

/** A fault in one view must not blank the window. */
export class ErrorBoundary extends Component<
  { readonly children: ReactNode },
  { readonly problem?: Message }
> {
  override state: { readonly problem?: Message } = {};

  static getDerivedStateFromError(error: unknown): { problem: Message } {
    return { problem: problemOf(error) };
  }

  override render(): ReactNode {
    const { problem } = this.state;
    if (!problem) return this.props.children;
    return (
      <Page label="Error">
        <Problem problem={problem} title="This view cannot be shown">
          <Button onClick={() => this.setState({ problem: undefined })}>Try again</Button>
        </Problem>
      </Page>
    );
  }
}

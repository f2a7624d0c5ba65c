import { Bug } from 'lucide-react'
import { Component, type ReactNode } from 'react'
import { messageOf } from '../../api/bindings'
import { Btn } from '../../components/Btn'
import { Empty } from '../../components/Empty'

/** Keeps a bug in one tab from taking the others with it. */
export class ErrorBoundary extends Component<{ name: string; children: ReactNode }, { problem: string | null }> {
  state = { problem: null }

  static getDerivedStateFromError = (error: unknown) => ({ problem: messageOf(error) })

  render() {
    if (this.state.problem === null) return this.props.children
    return (
      <Empty
        icon={Bug}
        title={`${this.props.name} hit a bug`}
        text={`Your jobs and the other tabs are not affected. ${this.state.problem}`}
      >
        <Btn look="primary" onClick={() => this.setState({ problem: null })}>
          Try again
        </Btn>
      </Empty>
    )
  }
}

import { defaultKeymap, indentLess, indentMore } from '@codemirror/commands'
import { yaml } from '@codemirror/lang-yaml'
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language'
import { setDiagnostics, type Diagnostic } from '@codemirror/lint'
import { EditorState, type Text } from '@codemirror/state'
import { EditorView, keymap, lineNumbers } from '@codemirror/view'
import { tags } from '@lezer/highlight'
import { useEffect, useRef } from 'react'
import type { DocumentProblem } from '../../api/generated'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { clamp } from '../../components/format'
import { textChanged } from './slice'

const colours = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--accent-text)' },
  { tag: tags.string, color: 'var(--ok)' },
  { tag: [tags.comment, tags.punctuation], color: 'var(--text-muted)' },
  { tag: [tags.labelName, tags.typeName], color: 'var(--cached)' },
])

const lineOf = (doc: Text, line: number) => doc.line(clamp(line, 1, doc.lines))

/** The least change that turns before into after, so that the cursor stays where it can. */
function changeBetween(before: string, after: string) {
  let [from, tail] = [0, 0]
  const shorter = Math.min(before.length, after.length)
  while (from < shorter && before[from] === after[from]) from++
  while (tail < shorter - from && before.at(-1 - tail) === after.at(-1 - tail)) tail++
  return { from, to: before.length - tail, insert: after.slice(from, after.length - tail) }
}

/** problems is null while those of the present text are not known. Undo belongs to the store. */
export function YamlEditor({ problems, jump }: { problems: DocumentProblem[] | null; jump?: { line: number } }) {
  const dispatch = useAppDispatch()
  const { text, readOnly } = useAppSelector((state) => state.editor)
  const host = useRef<HTMLDivElement>(null)
  const view = useRef<EditorView>(null)
  const following = useRef(false)

  useEffect(() => {
    const editor = (view.current = new EditorView({
      parent: host.current!,
      extensions: [
        lineNumbers(),
        yaml(),
        syntaxHighlighting(colours),
        // After Escape, Tab leaves the editor.
        keymap.of([...defaultKeymap, { key: 'Tab', run: indentMore, shift: indentLess }]),
        EditorState.readOnly.of(readOnly),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'YAML', tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged && !following.current)
            dispatch(textChanged({ text: state.doc.toString(), typedAt: Date.now() }))
        }),
      ],
    }))
    return () => editor.destroy()
  }, [dispatch, readOnly])

  useEffect(() => {
    const editor = view.current!
    following.current = true
    editor.dispatch({ changes: changeBetween(editor.state.doc.toString(), text.replace(/\r\n?/g, '\n')) })
    following.current = false
  }, [text, readOnly])

  useEffect(() => {
    const editor = view.current!
    const marks = problems?.map(({ line, column, severity, message }): Diagnostic => {
      const { from, to } = lineOf(editor.state.doc, line)
      return { from: clamp(from + column - 1, from, to), to, severity, message }
    })
    if (marks) editor.dispatch(setDiagnostics(editor.state, marks))
  }, [problems])

  useEffect(() => {
    const editor = view.current!
    if (!jump) return
    editor.dispatch({ selection: { anchor: lineOf(editor.state.doc, jump.line).to }, scrollIntoView: true })
    editor.focus()
  }, [jump])

  return <div ref={host} className="yaml pane" />
}

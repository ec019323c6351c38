/** What a read with `preserveFormatting` remembers. */
export interface SourceRecord {
  readonly text: string;
}

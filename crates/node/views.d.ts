// The head of the generated bindings: what `View<T>` and `ViewMut<T>` of views.rs take.

type View<_Element> = NodeJS.TypedArray
type ViewMut<_Element> = NodeJS.TypedArray
type Bucket = [tag: number, slot: number]
type Key = string

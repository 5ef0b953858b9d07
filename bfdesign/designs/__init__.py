"""The families of designs. Each has one module or folder here, and turns a spec into a decision rule."""

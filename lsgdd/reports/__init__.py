"""Results as users see them: JSON, and a neutral document rendered as text, Markdown or LaTeX."""

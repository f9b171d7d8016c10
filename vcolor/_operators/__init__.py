"""The public operators, from which users build searches of their own."""

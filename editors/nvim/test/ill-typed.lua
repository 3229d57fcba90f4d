-- The type checker must reject this, which shows that it has read Neovim's annotations.
vim.api.nvim_buf_line_count('not a number')

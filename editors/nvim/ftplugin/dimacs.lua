vim.bo.commentstring = 'c %s'
vim.bo.comments = 'b:c'
vim.b.undo_ftplugin = 'setlocal commentstring< comments<'

-- Neovim only logs a server that it cannot find.
local missing = require('tierce.server').missing()
if missing then
  vim.notify_once('Tierce: ' .. missing, vim.log.levels.WARN)
end

if vim.api.nvim_buf_get_name(0) == '' then
  vim.api.nvim_create_autocmd('BufWritePost', {
    desc = 'Start the server now that the formula has a name',
    buffer = 0,
    once = true,
    nested = true,
    command = 'let &l:filetype = &l:filetype',
  })
end

vim.bo.commentstring = 'c %s'
vim.bo.comments = 'b:c'
-- Vim's own formatter would join clauses and comments, and wrapping a comment would cut a claim in two.
vim.bo.formatexpr = "v:lua.require'tierce.format'.lines()"
vim.opt_local.formatoptions:remove({ 't', 'c', 'a' })
vim.b.undo_ftplugin = 'setlocal commentstring< comments< formatexpr< formatoptions<'

if not vim.g.no_plugin_maps then
  vim.keymap.set('n', 'gx', function()
    require('tierce.links').follow()
  end, { buffer = true, desc = 'Open the source of this heading, or else the link under the cursor' })
  vim.b.undo_ftplugin = vim.b.undo_ftplugin .. ' | silent! nunmap <buffer> gx'
end

-- Neovim only logs that it cannot find a server, so the user is told here.
local missing = require('tierce.server').missing()
if missing then
  vim.notify_once('Tierce: ' .. missing, vim.log.levels.WARN)
end

if vim.api.nvim_buf_get_name(0) == '' then
  local buffer = vim.api.nvim_get_current_buf()
  -- The autocommand is not local to the buffer, because naming a buffer by writing it drops its own ones.
  vim.api.nvim_create_autocmd('BufWritePost', {
    desc = 'Start the server now that the formula has a name',
    nested = true,
    callback = function(event)
      if event.buf == buffer then
        vim.cmd('let &l:filetype = &l:filetype')
      end
      return event.buf == buffer or not vim.api.nvim_buf_is_valid(buffer)
    end,
  })
end

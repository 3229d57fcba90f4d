if vim.g.loaded_tierce then
  return
end
vim.g.loaded_tierce = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('Tierce needs Neovim 0.11 or later', vim.log.levels.WARN)
  return
end

require('tierce.detect').register()
vim.lsp.enable('tierce')

local group = vim.api.nvim_create_augroup('tierce.status', {})

vim.api.nvim_create_autocmd('OptionSet', {
  desc = 'Send a formula anew once its lines end in another way',
  group = group,
  pattern = 'fileformat',
  callback = function()
    local buffer = vim.api.nvim_get_current_buf()
    local client = require('tierce.server').of(buffer)
    if client then
      vim.lsp.buf_detach_client(buffer, client.id)
      require('tierce.status').note_reload(buffer)
      vim.lsp.buf_attach_client(buffer, client.id)
    end
  end,
})

vim.api.nvim_create_autocmd('BufReadPost', {
  desc = 'Outdate the verdict on a formula that is read anew',
  group = group,
  callback = function(event)
    require('tierce.status').note_reload(event.buf)
  end,
})

vim.api.nvim_create_user_command('TierceConflict', function()
  require('tierce.conflict').list()
end, { desc = 'List the clauses of the conflict in the quickfix window' })

vim.api.nvim_create_user_command('TierceModel', function()
  require('tierce.model').toggle()
end, { desc = 'Show or hide the model in the inlay hints' })

vim.api.nvim_create_user_command('TierceCertificate', function(call)
  require('tierce.save').run('tierce.writeCertificate', call.fargs[1], call.bang)
end, { nargs = '?', bang = true, complete = 'file', desc = 'Save the proof or the witness' })

vim.api.nvim_create_user_command('TierceCore', function(call)
  require('tierce.save').run('tierce.writeCore', call.fargs[1], call.bang)
end, { nargs = '?', bang = true, complete = 'file', desc = 'Save a minimal set of conflicting clauses' })

vim.api.nvim_create_user_command('TierceShow', function(call)
  require('tierce.tiers').toggle(call.smods.vertical)
end, { desc = 'Open or close the picture of the tiers' })

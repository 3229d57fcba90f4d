if vim.g.loaded_tierce then
  return
end
vim.g.loaded_tierce = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('Tierce needs Neovim 0.11 or later', vim.log.levels.WARN)
  return
end

require('tierce.detect').register()
require('tierce.events').register()
vim.lsp.enable('tierce')

vim.api.nvim_create_user_command('TierceConflict', function()
  require('tierce.conflict').list()
end, { desc = 'List the clauses of the conflict, and their sources, in the quickfix window' })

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

vim.api.nvim_create_user_command('TierceCancel', function()
  require('tierce.solving').cancel()
end, { desc = 'Cancel the solving of the formula, or the check of the certificate' })

vim.api.nvim_create_user_command('TierceSolveLonger', function()
  require('tierce.solving').solve_longer()
end, { desc = 'Give more time to a formula that has no verdict' })

vim.api.nvim_create_user_command('TierceCheck', function()
  require('tierce.certificate').check(vim.api.nvim_get_current_buf())
end, { desc = 'Check the certificate or claims.json in this buffer' })

vim.api.nvim_create_user_command('TierceRestart', function()
  require('tierce.restart').run()
end, { desc = 'Restart the server' })

-- This test runs in a Neovim that has started with some installation of the plug-in, on an unsatisfiable
-- formula.
local harness = require('test.harness')

harness.test('the installed plug-in gives a verdict, and has its help', function()
  local settings = { vim.bo.filetype, vim.bo.commentstring, vim.b.current_syntax }
  harness.equal(settings, { 'dimacs', 'c %s', 'dimacs' })
  harness.await_lens('Save core')
  harness.equal(assert(require('tierce').verdict()).state, 'unsat')
  vim.cmd.help('tierce-settings')
  harness.equal(vim.fn.expand('%:t'), 'tierce.txt')
end)

harness.finish()

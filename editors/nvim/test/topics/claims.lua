-- Tests the lenses of claims, and the claims in the status.
local harness = require('test.harness')
local tierce = require('tierce')
local user = require('test.user')
local test, equal, await = harness.test, harness.equal, harness.await

local function open_roster()
  vim.fn.writefile(user.GENERATOR, 'roster.py')
  user.open('roster.cnf', user.ROSTER)
  user.await_analysis('sat')
end

test('the status counts the claims, and each has a lens', function()
  open_roster()
  equal(assert(tierce.verdict()).claims, { total = 3, failed = 2, open = 0 })
  user.await_status('2 of 3 claims fail')
  user.await_lens(1, 'holds')
  user.await_lens(2, '^fails')
  user.await_lens(3, '^fails')
  user.open('unclaimed.cnf', user.RING)
  user.await_analysis('sat')
  equal(assert(tierce.verdict()).claims, nil)
end)

test('an edit outdates the claims at once', function()
  open_roster()
  user.await_lens(1, 'holds')
  vim.api.nvim_buf_set_text(0, 9, 0, 9, 5, { '-1' })
  equal({ user.lens(1), user.lens(2) }, { 'out of date, checking...', 'out of date, checking...' })
  equal(assert(tierce.verdict()).claims, nil)
  user.await_lens(2, 'holds')
  user.await_status('1 of 3 claims fail')
end)

test('the lens of a claim that has a core lists its clauses and their sources', function()
  open_roster()
  user.run_lens(3, '^fails')
  equal(user.await_quickfix('^Tierce: '), { 'roster.cnf:10', 'roster.py:4' })
  equal(vim.fn.line('.'), 10)
end)

test('the lens of a claim that has a counterexample lists it, and shows it in the hints', function()
  open_roster()
  vim.lsp.inlay_hint.enable(false, { bufnr = 0 })
  user.run_lens(2, '^fails')
  assert(vim.list_contains(user.await_quickfix('^Tierce: '), 'roster.cnf:4'))
  await('the counterexample', function()
    vim.cmd.redraw()
    return user.hints(8) == ' ann = true bob = false'
  end)
end)

harness.finish()

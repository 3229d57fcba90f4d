-- Tests that the status and the lenses never show an old verdict as current.
local harness = require('test.harness')
local tierce = require('tierce')
local user = require('test.user')
local test, equal = harness.test, harness.equal

test('an edit outdates the status and the lenses at once', function()
  user.open('edited.cnf', user.RING)
  user.await_lens(5, '^satisfiable')
  local before = tierce.statusline()
  vim.fn.setline(9, user.MISTAKE)
  local text = 'out of date, checking... Before the edit: ' .. before
  equal({ tierce.verdict(), tierce.statusline() }, { { state = 'checking', text = text }, text })
  equal(user.lens(5) .. user.lens(6), 'out of date, checking...')
  user.await_lens(5, '^unsatisfiable')
end)

test('the server keeps the verdict and the conflict through an edit in a comment', function()
  user.open('steady.cnf', user.RING)
  vim.fn.setline(9, user.MISTAKE)
  user.await_analysis('unsat')
  local before, seen = tierce.statusline(), {}
  local watcher = vim.api.nvim_create_autocmd('User', {
    pattern = 'TierceStatus',
    callback = function()
      seen[vim.b.tierce_status.status.text] = true
      seen[user.diagnostic('unsatisfiable') and 'marked' or 'unmarked'] = true
    end,
  })
  vim.fn.append(5, 'c A remark.')
  user.await_analysis('unsat')
  vim.api.nvim_del_autocmd(watcher)
  equal(seen, { [before] = true, marked = true })
  equal(assert(user.diagnostic('unsatisfiable')).lnum + 1, 10)
end)

test('a verdict is out of date once the file is read anew', function()
  user.open('rewritten.cnf', user.CONFLICT)
  user.await_analysis('unsat')
  for _, case in ipairs({
    { 'checktime', user.RING, 'sat' },
    { 'edit', user.CONFLICT, 'unsat' },
    { 'edit', user.RING, 'sat' },
  }) do
    vim.fn.writefile(case[2], 'rewritten.cnf')
    vim.cmd('silent ' .. case[1])
    equal(vim.fn.line('$'), #case[2])
    local shown = tierce.statusline()
    assert(not vim.startswith(shown, case[3] == 'sat' and 'unsat' or 'sat'), shown)
    user.await_analysis(case[3])
  end
end)

test('the status line shows the verdict as text', function()
  local function shown()
    return vim.api.nvim_eval_statusline("%{%v:lua.require'tierce'.statusline()%}", { maxwidth = 200 }).str
  end
  equal(shown(), '')
  user.open('status.cnf', user.CONFLICT)
  user.await_verdict('unsat')
  equal(shown(), assert(tierce.verdict()).text)
  local last = vim.b.tierce_status
  last.status.text = '100% %{1+1}'
  vim.b.tierce_status = last
  equal(shown(), '100% %{1+1}')
end)

harness.finish()

-- Tests the links to the generator, and the status and commands there.
local harness = require('test.harness')
local tierce = require('tierce')
local user = require('test.user')
local test, equal, await = harness.test, harness.equal, harness.await

local OVERWORKED =
  { 'p cnf 2 3', 'c wishes (roster.py:2)', '1 0', '2 0', 'c rest rule (roster.py:4)', '-1 -2 0' }

local opened_outside = {}
---@diagnostic disable-next-line: duplicate-set-field
vim.ui.open = function(path)
  table.insert(opened_outside, path)
end

---@param place string
local function await_place(place)
  await('the cursor at ' .. place, function()
    return ('%s:%d'):format(vim.fn.expand('%:t'), vim.fn.line('.')) == place
  end)
end

test('go to definition, CTRL-] and gx follow a link inside Neovim', function()
  vim.fn.writefile(user.GENERATOR, 'roster.py')
  user.open('roster.cnf', user.ROSTER)
  user.await_verdict('sat')
  local commands = { 'lua vim.lsp.buf.definition()', 'normal ' .. vim.keycode('<C-]>'), 'normal gx' }
  for _, command in ipairs(commands) do
    vim.fn.cursor(9, 15)
    vim.cmd('silent ' .. command)
    await_place('roster.py:4')
    vim.cmd('silent normal! gg' .. vim.keycode('<C-^>'))
  end
  equal(opened_outside, {})
end)

test('gx copes with odd, short and missing sources, and still opens a URL', function()
  vim.fn.writefile({ 'one', 'two' }, 'a%#|b.py')
  local lines = { 'p cnf 1 2', 'c far (a%#|b.py:99)', '1 0', 'c gone (gone.py:1)', '1 0' }
  user.open('odd.cnf', vim.list_extend(lines, { 'c https://a.invalid:8' }))
  user.await_verdict('sat')
  vim.cmd('normal 4G$hhhhgx')
  user.await_message('no source file')
  vim.cmd('normal 6G0wgx')
  equal(#opened_outside, 1)
  assert(vim.startswith(opened_outside[1], 'https://a.invalid'))
  vim.cmd('normal 2Ggx')
  await_place('a%#|b.py:2')
end)

test('the generator shows the verdict of its formula, and lists its conflict', function()
  vim.fn.writefile(user.GENERATOR, 'roster.py')
  user.open('roster.cnf', user.ROSTER)
  local formula = vim.api.nvim_get_current_buf()
  vim.cmd('silent edit roster.py')
  user.await_status('^roster.cnf: satisfiable.*2 of 3 claims fail')
  local verdict = assert(tierce.verdict())
  equal({ verdict.formula, assert(verdict.claims).failed }, { formula, 2 })

  vim.fn.writefile(OVERWORKED, 'roster.cnf')
  user.await_status('^roster.cnf: unsatisfiable')
  await('the conflict', function()
    return not vim.b[formula].tierce_status.status.pending
  end)
  vim.cmd('TierceConflict')
  local places = user.await_quickfix('the conflict')
  -- The error comes first, and its clause is a step too.
  equal(table.remove(places, 1), 'roster.cnf:6')
  equal(places, { 'roster.cnf:3', 'roster.cnf:4', 'roster.cnf:6', 'roster.py:4', 'roster.py:2' })
  equal(vim.fn.expand('%:t'), 'roster.py')
  vim.cmd('TierceCore')
  user.await_message('roster.core.cnf')

  vim.cmd('silent edit roster.py | bdelete ' .. formula)
  equal({ tierce.verdict(), tierce.statusline() }, { nil, '' })
end)

test('any other file shows the open formula that was written last', function()
  for age, name in ipairs({ 'newer.cnf', '100%{x}.cnf' }) do
    vim.fn.writefile(user.RING, name)
    assert(vim.uv.fs_utime(name, 0, os.time() - 60 * age))
    vim.cmd('silent edit ' .. vim.fn.fnameescape(name))
  end
  vim.cmd('silent edit unwritten.dimacs')
  user.open('plain.py', {})
  user.await_status('^newer.cnf: satisfiable')
  vim.fn.writefile(user.CONFLICT, '100%{x}.cnf')
  user.await_status('^100%%%%{x}.cnf: unsatisfiable')
  vim.cmd('silent bdelete ' .. assert(tierce.verdict()).formula)
  user.await_status('^newer.cnf: satisfiable')
  vim.cmd.enew()
  equal(tierce.verdict(), nil)
end)

harness.finish()

-- Tests the progress, the cancelling and the order of long solves.
local harness = require('test.harness')
local user = require('test.user')
local test, equal, await = harness.test, harness.equal, harness.await

---Returns random clauses at the threshold of satisfiability, far more than any solver can decide.
---@return string[]
local function hard_formula()
  local variables, clauses = 2000, 8600
  local lines = { ('p cnf %d %d'):format(variables, clauses) }
  local function literal()
    return math.random(variables) * (math.random(2) * 2 - 3)
  end
  for _ = 1, clauses do
    table.insert(lines, ('%d %d %d 0'):format(literal(), literal(), literal()))
  end
  return lines
end

vim.lsp.config('tierce', { settings = { tierce = { timeBudget = 600 } } })

test('a long solve shows progress, and is cancelled and resumed by command and by lens', function()
  user.open('hard.cnf', hard_formula())
  user.await_status('^checking%.%.%. %(solving, %d+ s of 600 s%)$')
  vim.cmd('TierceCancel')
  user.await_verdict('unknown')
  user.run_lens(1, 'Solve longer')
  user.await_status('solving, ')
  user.run_lens(1, 'Cancel')
  user.await_verdict('unknown')
  vim.cmd('TierceSolveLonger')
  user.await_status('solving, ')
end)

test('the formula that the user turns to is solved first', function()
  user.open('one.cnf', hard_formula())
  user.await_status('solving, ')
  local one = vim.api.nvim_get_current_buf()
  user.open('two.cnf', hard_formula())
  await('the first formula waiting', function()
    return assert(require('tierce').verdict(one)).text:find('waiting for other files')
  end)
  vim.cmd('silent buffer ' .. one)
  user.await_status('solving, ')
  user.open('generator.py', {})
  user.await_status('^two.cnf: .*solving, ')
  vim.cmd('TierceCancel')
  user.await_verdict('unknown')
end)

test('there is nothing to cancel once the verdict is in', function()
  user.open('easy.cnf', user.CONFLICT)
  user.await_analysis('unsat')
  vim.cmd('TierceCancel')
  user.await_message('Tierce: ')
  equal(assert(require('tierce').verdict()).state, 'unsat')
end)

harness.finish()

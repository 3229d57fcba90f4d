-- Types edits into the current buffer, and writes what each cost this Neovim to the file $COSTS, as JSON.
-- `neovim.py` runs this in a terminal. The driver seldom polls, so its own cost stays out of the figures.

-- The slice is longer than any delay by which Neovim's client holds work back.
local SLICE_MS = 300
local IDLE_CPU_MS = 2

local has_plugin = vim.g.loaded_tierce
---@type thread
local driver
-- This is when the status line was first drawn as out of date since the last key.
---@type number?
local outdated_at

---@return number
local function cpu_ms()
  local usage = assert(vim.uv.getrusage())
  return (usage.utime.sec + usage.stime.sec) * 1e3 + (usage.utime.usec + usage.stime.usec) / 1e3
end

local function resume()
  local has_run, failure = coroutine.resume(driver)
  if not has_run then
    vim.fn.writefile({ vim.json.encode({ failure = failure }) }, vim.env.COSTS)
    vim.cmd('qall!')
  end
end

---@return boolean
local function awaits_server()
  if not has_plugin then
    return false
  end
  local client, verdict = vim.lsp.get_clients()[1], require('tierce').verdict()
  local has_verdict = verdict and verdict.state ~= 'checking'
  return not has_verdict or vim.b.tierce_status.status.pending or next(client.requests) ~= nil
end

local function await_rest()
  repeat
    local before = cpu_ms()
    vim.defer_fn(resume, SLICE_MS)
    coroutine.yield()
  until not awaits_server() and cpu_ms() - before < IDLE_CPU_MS
end

---@param keys string
---@param state string The verdict that the edit must lead to.
---@return { cpu: number, delay: number? } milliseconds
local function cost_of(keys, state)
  local tick, before, typed_at = vim.b.changedtick, cpu_ms(), vim.uv.hrtime()
  outdated_at = nil
  vim.api.nvim_input(keys)
  await_rest()
  local cost = cpu_ms() - before
  assert(vim.b.changedtick > tick, keys .. ' changed nothing')
  assert(not has_plugin or require('tierce').verdict().state == state, keys .. ' did not lead to ' .. state)
  assert(not has_plugin or outdated_at, keys .. ' was never shown as out of date')
  return { cpu = cost, delay = outdated_at and (outdated_at - typed_at) / 1e6 }
end

local function measure()
  await_rest()
  local costs = { keeps = {}, changes = {} }
  local lines = vim.fn.line('$')
  for round = 1, tonumber(vim.env.ROUNDS) do
    -- The clauses fill the last two thirds of every file.
    vim.fn.cursor(lines - round * 7919 % math.floor(lines / 2), 1)
    local variable = math.abs(tonumber(vim.fn.getline('.'):match('%S+')))
    vim.fn.setreg('a', { vim.fn.getline('.') }, 'l')
    vim.fn.setreg('b', { variable .. ' 0', -variable .. ' 0' }, 'l')
    await_rest()
    vim.list_extend(costs.keeps, { cost_of('"aP', 'sat'), cost_of('dd', 'sat') })
    vim.list_extend(costs.keeps, { cost_of('A <Esc>', 'sat'), cost_of('u', 'sat') })
    vim.list_extend(costs.changes, { cost_of('"bP', 'unsat'), cost_of('2dd', 'sat') })
  end
  vim.fn.writefile({ vim.json.encode(costs) }, vim.env.COSTS)
  vim.cmd('qall!')
end

if has_plugin then
  vim.lsp.config('tierce', { cmd = { vim.env.TIERCE, 'lsp' }, settings = { tierce = { timeBudget = 600 } } })
  vim.g.timed_status = function()
    local text = require('tierce').statusline()
    outdated_at = outdated_at or text:find('^out of date') and vim.uv.hrtime()
    return text
  end
  vim.o.statusline = '%f %= %{%g:timed_status()%}'
end
vim.cmd.edit({ vim.env.FORMULA, magic = { file = false } })
driver = coroutine.create(measure)
resume()

-- Keeps the verdict on each buffer. A verdict that an edit, a reload or a change on disk has overtaken is out
-- of date.
local disk = require('tierce.disk')
local generator = require('tierce.generator')
local lenses = require('tierce.lenses')
local server = require('tierce.server')

local M = {}

---@class tierce.Claims
---@field total integer
---@field failed integer
---@field open integer

---@class tierce.Verdict
---@field state 'checking'|'sat'|'unsat'|'unknown'|'invalid'
---@field text string
---@field claims? tierce.Claims
---@field formula? integer The formula's buffer, in the verdict that is shown for its generator.

---@class tierce.Status: tierce.Verdict
---@field uri string
---@field version integer
---@field progress? string

---@class tierce.Received
---@field client_id integer
---@field status tierce.Status
---@field is_overtaken? boolean

---Has the status lines show the buffer's verdict anew.
---@param buffer integer
function M.announce(buffer)
  if vim.api.nvim_buf_is_loaded(buffer) then
    local event = { pattern = 'TierceStatus', modeline = false, data = { buf = buffer } }
    vim.api.nvim_exec_autocmds('User', event)
  end
  vim.cmd.redrawstatus({ bang = true })
end

---@param status tierce.Status
---@param client_id integer
function M.receive(status, client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  local buffer = client and server.buffer_of(client, status.uri)
  if not client or not buffer then
    return
  end
  -- Neovim 0.12 decodes a null as `vim.NIL`, which counts as true.
  for key, value in pairs(status) do
    if value == vim.NIL then
      status[key] = nil
    end
  end
  vim.b[buffer].tierce_status = { client_id = client_id, status = status }
  if status.version == vim.lsp.util.buf_versions[buffer] then
    lenses.refresh(client, buffer)
  end
  M.announce(buffer)
end

---Marks the verdict and the lenses as out of date. This is safe to call in the middle of an edit.
---@param buffer integer
function M.outdate(buffer)
  local last = vim.b[buffer].tierce_status
  if last and not last.is_overtaken then
    last.is_overtaken = true
    vim.b[buffer].tierce_status = last
    vim.schedule(function()
      M.announce(buffer)
    end)
  end
  lenses.outdate(buffer)
end

---Neovim reopens a reloaded buffer under its old version, by which the old verdict would pass as current.
---@param buffer integer
function M.note_reload(buffer)
  if vim.b[buffer].tierce_status or server.of(buffer) then
    local versions = vim.lsp.util.buf_versions
    versions[buffer] = math.max(versions[buffer] + 1, vim.api.nvim_buf_get_changedtick(buffer))
    M.outdate(buffer)
  end
end

---@param client vim.lsp.Client
---@param buffer integer
---@return tierce.Verdict
local function of_text(client, buffer)
  ---@type tierce.Received?
  local last = vim.b[buffer].tierce_status
  if not last or last.client_id ~= client.id then
    return { state = 'checking', text = 'checking...' }
  end
  local status = last.status
  if status.version == vim.lsp.util.buf_versions[buffer] and not last.is_overtaken then
    local text = status.progress and ('%s (%s)'):format(status.text, status.progress) or status.text
    return { state = status.state, text = text, claims = status.claims }
  end
  local warning = status.state == 'checking' and '' or 'out of date, checking... Before the edit: '
  return { state = 'checking', text = warning .. status.text }
end

---@param buffer integer
---@return tierce.Verdict?
local function of_formula(buffer)
  local client = server.of(buffer)
  if not client then
    local after_death = { state = 'unknown', text = 'no verdict: the server has died (:TierceRestart)' }
    return vim.b[buffer].tierce_has_lost_server and after_death or nil
  end
  local verdict = of_text(client, buffer)
  if disk.has_changed(buffer) then
    local text = 'out of date: the file has changed on disk. In the buffer: ' .. verdict.text
    return { state = disk.will_reload(buffer) and 'checking' or 'unknown', text = text }
  end
  return verdict
end

---Returns the verdict on a formula, or on the formula that another file has generated.
---@param buffer integer
---@return tierce.Verdict?
function M.of(buffer)
  local formula = generator.formula_of(buffer)
  local verdict = of_formula(formula or buffer)
  if verdict and formula then
    verdict.text = ('%s: %s'):format(server.name_of(formula), verdict.text)
    verdict.formula = formula
  end
  return verdict
end

return M

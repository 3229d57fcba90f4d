-- The verdict on each buffer. One that an edit has overtaken is never given as current.
local server = require('tierce.server')

local M = {}

---@class tierce.Verdict
---@field state 'checking'|'sat'|'unsat'|'unknown'|'invalid'
---@field text string

---@class tierce.Status: tierce.Verdict
---@field uri string
---@field version integer

---@param status tierce.Status
---@param client_id integer
function M.receive(status, client_id)
  local buffer = vim.uri_to_bufnr(status.uri)
  local client = server.of(buffer)
  if not client or client.id ~= client_id then
    return
  end
  vim.b[buffer].tierce_status = { client_id = client_id, status = status }
  -- Neovim does not ask for lenses by itself, and `codelens.refresh` drops a call made during another.
  local document = { textDocument = { uri = status.uri } }
  client:request('textDocument/codeLens', document, vim.lsp.codelens.on_codelens, buffer)
  vim.api.nvim_exec_autocmds('User', { pattern = 'TierceStatus', modeline = false, data = { buf = buffer } })
  vim.cmd.redrawstatus({ bang = true })
end

---@param buffer integer
---@return tierce.Verdict?
function M.of(buffer)
  local client, last = server.of(buffer), vim.b[buffer].tierce_status
  if not client then
    return nil
  elseif last and last.client_id == client.id and last.status.version == vim.lsp.util.buf_versions[buffer] then
    return { state = last.status.state, text = last.status.text }
  end
  return { state = 'checking', text = 'checking...' }
end

return M

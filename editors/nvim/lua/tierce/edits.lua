-- Follows the edits of a formula, so that its verdict is out of date before the screen is drawn again.
local changes = require('tierce.changes')
local server = require('tierce.server')
local status = require('tierce.status')

local M = {}

-- Only the callbacks that were attached last act, since those run after Neovim's own.
---@type table<integer, table?>
local latest = {}

-- Neovim stops following a buffer for good once that is edited while it has no client, as after the server
-- has died. The keys are such buffers. Their versions, reloading and closing are taken care of here.
---@type table<integer, true?>
local is_abandoned = {}

---Sends the buffer to the server anew.
---@param buffer integer
function M.reopen(buffer)
  local client = server.of(buffer)
  if client then
    vim.lsp.buf_detach_client(buffer, client.id)
    status.note_reload(buffer)
    vim.lsp.buf_attach_client(buffer, client.id)
  end
end

-- Neovim tells the server of a new name only when the buffer is written, and edits before that would be lost.
---@type table<integer, vim.lsp.Client?>
local client_of_renamed = {}

---@param buffer integer
function M.close_for_renaming(buffer)
  local client = server.of(buffer)
  if client then
    vim.lsp.buf_detach_client(buffer, client.id)
    client_of_renamed[buffer] = client
  end
end

---@param buffer integer
function M.open_renamed(buffer)
  local client = client_of_renamed[buffer]
  client_of_renamed[buffer] = nil
  if client and server.is_file(buffer) then
    status.note_reload(buffer)
    vim.lsp.buf_attach_client(buffer, client.id)
  end
end

---@param buffer integer
function M.follow(buffer)
  local callbacks, versions = {}, vim.lsp.util.buf_versions
  local function is_latest()
    return latest[buffer] == callbacks
  end
  latest[buffer] = callbacks
  changes.note_opening(buffer)

  function callbacks.on_lines(_, _, tick, first, old_end, new_end)
    if not is_latest() then
      return true
    end
    if versions[buffer] ~= tick then
      is_abandoned[buffer], versions[buffer] = true, tick
    end
    if changes.record(buffer, first, old_end, new_end) then
      status.outdate(buffer)
      vim.schedule(changes.send)
    end
  end

  function callbacks.on_reload()
    if is_latest() and is_abandoned[buffer] then
      vim.schedule(function()
        M.reopen(buffer)
      end)
    end
  end

  function callbacks.on_detach()
    local client = server.of(buffer)
    if is_latest() and is_abandoned[buffer] and client then
      vim.lsp.buf_detach_client(buffer, client.id)
    end
  end

  vim.api.nvim_buf_attach(buffer, false, callbacks)
end

return M

-- Saying that the server has died, and starting it again.
local certificate = require('tierce.certificate')
local server = require('tierce.server')
local status = require('tierce.status')

local M = {}

---@type integer?
local last_mourned_id

---Tells the user if the client is leaving the buffer because its server has died.
---@param client vim.lsp.Client
---@param buffer integer
function M.note_detach(client, buffer)
  -- `on_exit` would do too, but a user's own would replace it. Nothing public tells a death from
  -- `client:stop()`.
  if not client.rpc.is_closing() or rawget(client, '_is_stopping') then
    return
  end
  vim.b[buffer].tierce_has_lost_server = true
  vim.schedule(function()
    status.announce(buffer)
    if last_mourned_id ~= client.id then
      last_mourned_id = client.id
      vim.notify('Tierce: the server has died; `:TierceRestart` starts it again', vim.log.levels.ERROR)
    end
  end)
end

function M.run()
  local missing = server.missing()
  if missing then
    server.complain(missing)
    return
  end
  local certificates = {}
  for _, client in ipairs(vim.lsp.get_clients({ _uninitialized = true })) do
    if server.is_ours(client) then
      for buffer in pairs(client.initialized and client.attached_buffers or {}) do
        certificates[buffer] = client.name == server.CHECK_CLIENT
        vim.lsp.buf_detach_client(buffer, client.id)
      end
      -- A server that hangs would not answer a request to end.
      client:stop(true)
    end
  end
  for _, info in ipairs(vim.fn.getbufinfo({ bufloaded = 1 })) do
    local buffer = info.bufnr
    if vim.bo[buffer].filetype == 'dimacs' and server.is_file(buffer) then
      vim.lsp.start(server.config(), { bufnr = buffer })
    elseif certificates[buffer] or vim.b[buffer].tierce_has_lost_server then
      certificate.attach(buffer)
    end
    vim.b[buffer].tierce_has_lost_server = nil
  end
  vim.cmd.redrawstatus({ bang = true })
end

return M

-- Checking an open certificate or claims.json.
--
-- Neovim runs lenses only through a client that is attached to the buffer, and sends such a client the whole
-- text. The server reads these files from disk, so they get a client of their own, which is told to send
-- nothing.
local lenses = require('tierce.lenses')
local server = require('tierce.server')

local M = {}

-- This table has the request of each buffer whose check is running.
---@type table<integer, { client: vim.lsp.Client, id: integer }?>
local checks = {}

---@param buffer integer
---@return vim.lsp.Client?
local function client_of(buffer)
  local client = vim.lsp.get_clients({ name = server.CHECK_CLIENT, bufnr = buffer })[1]
  return client and not client:is_stopped() and client or nil
end

---@param buffer integer
function M.refresh_lens(buffer)
  local client = client_of(buffer)
  if client then
    lenses.refresh(client, buffer)
  end
end

---@param client vim.lsp.Client
---@param buffer integer
local function send_check(client, buffer)
  vim.notify(('Tierce: checking %s...'):format(server.name_of(buffer)))
  local params = { command = 'tierce.check', arguments = { vim.uri_from_bufnr(buffer) } }
  -- The server announces the result itself.
  local _, id = client:request('workspace/executeCommand', params, function(failure)
    checks[buffer] = nil
    if failure then
      server.complain(failure.message)
    end
  end, buffer)
  checks[buffer] = id and { client = client, id = id }
end

---@param client vim.lsp.Client
local function keep_only_checking(client)
  local offered = assert(client.server_capabilities)
  client.server_capabilities = {
    textDocumentSync = { openClose = false, change = server.NO_SYNC },
    codeLensProvider = offered.codeLensProvider,
    executeCommandProvider = offered.executeCommandProvider,
  }
end

---@param buffer integer
function M.attach(buffer)
  if server.missing() or not vim.api.nvim_buf_is_loaded(buffer) or vim.bo[buffer].buftype ~= '' then
    return
  end
  local config = server.config()
  config.name, config.root_dir, config.on_init = server.CHECK_CLIENT, nil, keep_only_checking
  config.on_attach = function(client, attached)
    lenses.refresh(client, attached)
    if vim.b[attached].tierce_awaits_check then
      vim.b[attached].tierce_awaits_check = nil
      send_check(client, attached)
    end
  end
  vim.lsp.start(config, { bufnr = buffer })
end

---@param buffer integer
---@return boolean was_running
function M.cancel(buffer)
  local check = checks[buffer]
  checks[buffer] = nil
  if not check or check.client:is_stopped() then
    return false
  end
  check.client:cancel_request(check.id)
  vim.notify(('Tierce: the check of %s is cancelled'):format(server.name_of(buffer)))
  return true
end

---Warns of the formulas with unsaved edits, any of which the certificate may be for.
local function warn_of_unsaved_formulas()
  for _, info in ipairs(vim.fn.getbufinfo({ bufmodified = 1 })) do
    if vim.bo[info.bufnr].filetype == 'dimacs' and info.name ~= '' then
      server.complain(('a check does not see the unsaved edits of %s'):format(server.name_of(info.bufnr)))
    end
  end
end

---@param buffer integer
function M.check(buffer)
  local client, missing, running = client_of(buffer), server.missing(), checks[buffer]
  if not server.is_file(buffer) or vim.bo[buffer].filetype == 'dimacs' then
    server.complain('open a proof, another certificate or a claims.json to check it')
  elseif vim.bo[buffer].modified then
    server.complain('write the buffer first: the check reads the file on disk')
  elseif running and not running.client:is_stopped() then
    server.complain('the check is running; `:TierceCancel` ends it')
  elseif client then
    warn_of_unsaved_formulas()
    send_check(client, buffer)
  elseif missing then
    server.complain(missing)
  else
    warn_of_unsaved_formulas()
    vim.b[buffer].tierce_awaits_check = true
    M.attach(buffer)
  end
end

return M

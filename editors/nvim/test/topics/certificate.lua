-- Tests the check of an open proof, witness or claims.json.
local harness = require('test.harness')
local user = require('test.user')
local test, equal, await = harness.test, harness.equal, harness.await

---@param ... string
local function run_tierce(...)
  vim.system({ 'tierce', ... }):wait()
end

vim.fn.writefile(user.CONFLICT, 'pump.cnf')
vim.fn.writefile(user.RING, 'ring.cnf')
run_tierce('solve', 'pump.cnf', '--proof', 'pump.lrat')
run_tierce('solve', 'ring.cnf', '--witness', 'ring.witness.json')

test('the lens checks a proof and a witness, whose text is not sent', function()
  local sent = {}
  local watcher = vim.api.nvim_create_autocmd('LspNotify', {
    callback = function(event)
      sent[event.data.method:match('^[^/]*')] = true
    end,
  })
  for _, case in ipairs({ { 'pump.lrat', 'proof' }, { 'ring.witness.json', 'witness' } }) do
    vim.cmd('silent edit ' .. case[1])
    user.run_lens(1, 'Check this ' .. case[2])
    user.await_message('Verified')
  end
  vim.api.nvim_del_autocmd(watcher)
  equal(sent.textDocument, nil)
end)

test('unsaved edits are not passed over, and a wrong proof is rejected', function()
  vim.cmd('silent edit pump.lrat')
  user.await_lens(1, 'Check this')
  vim.cmd('silent %delete | call setline(1, "5 0 1 0")')
  vim.cmd('TierceCheck')
  user.await_message('write the buffer first')
  vim.cmd('silent write | silent split pump.cnf | call setline(1, "c 1 boiler") | wincmd p')
  vim.cmd('TierceCheck')
  user.await_message('unsaved edits of pump.cnf')
  user.await_message('Not verified')
end)

test('a claims.json is checked', function()
  vim.fn.mkdir('project')
  vim.fn.writefile({ 'c expect unsat', unpack(user.CONFLICT) }, 'project/pump.cnf')
  run_tierce('certify', 'project')
  vim.cmd('silent edit certs/claims.json')
  user.run_lens(1, 'Check these claims')
  user.await_message('Verified')
end)

test('the command works before the server is up, can be cancelled, and says what it cannot check', function()
  vim.cmd('silent edit ring.witness.json | TierceRestart')
  vim.cmd('TierceCheck')
  user.await_message('Verified')
  vim.cmd('TierceCheck')
  vim.cmd('TierceCancel')
  user.await_message('is cancelled')
  vim.cmd('silent edit ring.cnf')
  vim.cmd('TierceCheck')
  user.await_message('open a proof')
end)

test('the lens comes back with a restart', function()
  vim.cmd('silent edit ring.witness.json')
  user.await_lens(1, 'Check this')
  user.signal_servers('sigterm')
  await('the lens going', function()
    return user.lens(1) == ''
  end)
  vim.cmd('TierceRestart')
  user.await_lens(1, 'Check this')
end)

harness.finish()
